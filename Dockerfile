FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY schemas schemas
COPY service service
RUN python -m venv /opt/ringfence \
    && /opt/ringfence/bin/pip install --no-cache-dir --constraint constraints.txt ".[cluster]"

FROM python:3.11-slim-bookworm
RUN useradd --system --uid 10001 --create-home ringfence \
    && install --directory --owner ringfence /data /var/cache/ringfence
COPY --from=build /opt/ringfence /opt/ringfence
ENV PATH=/opt/ringfence/bin:$PATH \
    RINGFENCE_DATA_DIR=/data \
    NUMBA_CACHE_DIR=/var/cache/ringfence \
    OPENBLAS_NUM_THREADS=1
USER 10001
RUN ringfence compile
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import httpx; httpx.get('http://127.0.0.1:8000/healthz', timeout=4, trust_env=False).raise_for_status()"]
CMD ["ringfence", "serve", "--host", "0.0.0.0", "--port", "8000"]
