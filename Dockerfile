FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/guifan \
    && /opt/guifan/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
COPY --from=build /opt/guifan /opt/guifan
# A new volume takes its owner from the folder it is mounted on.
RUN useradd --uid 10001 --create-home guifan && install --directory --owner guifan /data
ENV PATH=/opt/guifan/bin:$PATH GUIFAN_DATA=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/guifan
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/readyz')"]
ENTRYPOINT ["guifan"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
