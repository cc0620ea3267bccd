from django.core.wsgi import get_wsgi_application

from config.start import start

start()
application = get_wsgi_application()
