from django.urls import URLPattern, path

from apps.demo.views import DemoRemovePage

pages = [path("remove-demo/", DemoRemovePage.as_view(), name="demo-remove")]
api: list[URLPattern] = []
