FROM python:3.11-slim

WORKDIR /app
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt \
    && useradd --create-home --uid 10001 rdcore

COPY .streamlit/config.toml .streamlit/
COPY dashboard.py .
COPY pages pages
COPY rdcore rdcore
RUN python -m compileall -q rdcore

USER 10001
EXPOSE 8501
# Unknown paths also answer 200, so the body is what shows health.
HEALTHCHECK --start-period=20s CMD ["python", "-c", "import os, sys, urllib.request as web; base = os.environ.get('STREAMLIT_SERVER_BASE_URL_PATH', ''); path = '/'.join([*filter(None, base.split('/')), '_stcore/health']); sys.exit(web.urlopen('http://127.0.0.1:8501/' + path, timeout=5).read() != b'ok')"]
CMD ["python", "-m", "rdcore", "serve", "--address", "0.0.0.0", "--port", "8501"]
