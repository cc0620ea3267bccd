from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from apps.accounts.api import MemberViewSet, OrganizationViewSet
from apps.accounts.views import account, administration, members
from apps.core.api import routes

pages = [
    path("sign-in/", LoginView.as_view(template_name="accounts/sign_in.html"), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", account.ProfilePage.as_view(), name="account"),
    path("account/password/", account.PasswordChangePage.as_view(), name="password-change"),
    path("account/tokens/add/", account.TokenAddPage.as_view(), name="token-add"),
    path("account/tokens/<id:pk>/revoke/", account.TokenRevokePage.as_view(), name="token-revoke"),
    path("users/", administration.UserListPage.as_view(), name="user-list"),
    path("users/<id:pk>/", administration.UserEditPage.as_view(), name="user-edit"),
    path("users/<id:pk>/password/", administration.PasswordResetPage.as_view(), name="user-password"),
    path("organizations/", administration.OrganizationListPage.as_view(), name="organization-list"),
    path("organizations/add/", administration.OrganizationEditPage.as_view(), name="organization-add"),
    path("organizations/<id:pk>/", administration.OrganizationEditPage.as_view(), name="organization-edit"),
    path("programs/<slug:key>/people/", members.MemberListPage.as_view(), name="member-list"),
    path("programs/<slug:key>/people/add/", members.MemberAddPage.as_view(), name="member-add"),
    path("programs/<slug:key>/people/<id:pk>/", members.MemberEditPage.as_view(), name="member-edit"),
    path("programs/<slug:key>/people/<id:pk>/remove/", members.MemberRemovePage.as_view(), name="member-remove"),
]

api = [
    *routes("organizations", OrganizationViewSet, "organization"),
    *routes("programs/<slug:key>/members", MemberViewSet, "member"),
]
