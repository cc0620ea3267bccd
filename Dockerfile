FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/reltrack \
    && /opt/reltrack/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[server]"

FROM python:3.11-slim
RUN useradd --system --create-home --uid 10001 reltrack && install -d -o reltrack -m 700 /data
COPY --from=build /opt/reltrack /opt/reltrack
ENV PATH=/opt/reltrack/bin:$PATH RELTRACK_DATA=/data PYTHONUNBUFFERED=1
USER reltrack
WORKDIR /home/reltrack
VOLUME /data
EXPOSE 8000
CMD ["reltrack", "serve", "--host", "0.0.0.0"]
