# Untried: no Docker engine has built this file. From the repository's root:
#   docker build -f deploy/Dockerfile -t veraproof .
FROM python:3.11-slim

ENV PIP_NO_CACHE_DIR=1 PYTHONUNBUFFERED=1 VERAPROOF_DATA_DIR=/data

COPY requirements.txt /source/
RUN pip install -r /source/requirements.txt
COPY . /source
RUN pip install --no-deps /source \
    && useradd --uid 10001 veraproof \
    && install -d -o veraproof -m 700 /data

# Outside /data, which a volume hides. The build goes on if the networks cannot be reached.
ARG VERAPROOF_MODEL_DOWNLOAD=on
RUN export VERAPROOF_MODEL_DIR="$(python -c 'from scoring.networks import BUILT_IN; print(BUILT_IN)')" \
    && install -d -m 755 "$VERAPROOF_MODEL_DIR" \
    && veraproof models setup

USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["veraproof"]
CMD ["serve", "--host", "0.0.0.0"]
