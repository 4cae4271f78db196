FROM python:3.11-slim

WORKDIR /app
COPY requirements.txt ./
RUN pip install --no-cache-dir --only-binary :all: --requirement requirements.txt

COPY app.py gunicorn.conf.py LICENSE ./
COPY llna llna
COPY pages pages
COPY assets assets

# LLNA_PORT stays unset, as it would go before a host's PORT.
ENV LLNA_HOST=0.0.0.0 LLNA_DATA_DIR=/data NUMBA_CACHE_DIR=/data/kernels PYTHONUNBUFFERED=1
# Kernels are compiled for one kind of processor. On another, the server compiles them again before it takes a
# request, and the volume keeps them for the next start.
# Group 0 may write too, because some platforms run an image under a user id of their own in that group.
# Others run it as user 1000 outside that group, so anyone may add a folder to /data, as to /tmp. Kernels are code, and
# not for anyone to write: that user has a copy, in the folder to which numba turns when it cannot write to its first.
ENV XDG_CACHE_HOME=/data/user-1000
RUN python -m compileall -q . && python -m llna warm-up \
    && mkdir -p $XDG_CACHE_HOME && cp -R $NUMBA_CACHE_DIR $XDG_CACHE_HOME/numba \
    && chown -R 10001:0 /data && chmod -R g=u,o=rX /data && chmod 1777 /data \
    && chown -R 1000:1000 $XDG_CACHE_HOME && chmod -R go= $XDG_CACHE_HOME

USER 10001:10001
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=10s --start-period=120s \
    CMD ["python", "-c", "import http.client, os; \
ports = [os.environ.get(name, '').strip() for name in ('LLNA_PORT', 'PORT')]; \
port = next(filter(str.isdigit, ports), 8050); \
server = http.client.HTTPConnection('127.0.0.1', int(port)); \
server.request('GET', '/health'); \
raise SystemExit(server.getresponse().read() != b'OK')"]
CMD ["gunicorn", "app:server"]
