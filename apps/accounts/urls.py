from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from apps.accounts import sso
from apps.accounts.api import LogView, MemberViewSet, OrganizationViewSet
from apps.accounts.views import account, administration, members, sign_in
from apps.core.api import routes

pages = [
    path("sign-in/", sign_in.SignInPage.as_view(), name="sign-in"),
    path("sign-in/code/", sign_in.TwoFactorPage.as_view(), name="two-factor"),
    path("sign-in/lost/", login_not_required(sign_in.ForgottenPage.as_view()), name="password-forgotten"),
    path("sign-in/lost/<uidb64>/<token>/", sign_in.NewPasswordPage.as_view(), name="password-new"),
    path("sign-in/sso/", login_not_required(sso.step), {"view": sso.Start}, name="sso-start"),
    path("sign-in/sso/callback/", login_not_required(sso.step), {"view": sso.Callback}, name="sso-callback"),
    path("log/", administration.LogPage.as_view(), name="log"),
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
    path("log/", LogView.as_view(), name="log"),
    *routes("organizations", OrganizationViewSet, "organization"),
    *routes("programs/<slug:key>/members", MemberViewSet, "member"),
]
