from django import forms

from apps.accounts.models import Membership, Organization, Role, User
from apps.accounts.services import TOKEN_DAYS


class ProfileForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["first_name", "last_name", "email"]


class UserForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = [*ProfileForm.Meta.fields, "is_active", "is_superuser"]
        labels = {"is_active": "May sign in", "is_superuser": "Administrator"}
        help_texts = {
            "is_active": "Turn this off when someone leaves. Their history stays.",
            "is_superuser": "Manages accounts, and acts as staff on every program.",
        }


class OrganizationForm(forms.ModelForm[Organization]):
    class Meta:
        model = Organization
        fields = ["name", "cage_code"]


class MemberAddForm(forms.Form):
    username = forms.CharField(
        label="User name", max_length=150, help_text="An existing account, or the name for a new one."
    )
    email = forms.EmailField(required=False, help_text="For a new account.")
    role = forms.ChoiceField(choices=[("", "Choose a role"), *Role.choices])
    organization = forms.ModelChoiceField(
        Organization.objects.all(), required=False, help_text=Membership.organization.field.help_text
    )


class MemberForm(forms.ModelForm[Membership]):
    class Meta:
        model = Membership
        fields = ["role", "organization"]


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What will use it, such as “Test bench upload”.")
    days = forms.IntegerField(label="Valid for (days)", min_value=1, max_value=3650, initial=TOKEN_DAYS)
