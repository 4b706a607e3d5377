FROM python:3.11-slim-bookworm

# Debian keeps only the latest version of each package, so none can be pinned.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/*

COPY . /usr/src/ratebook
RUN pip install --no-cache-dir -c /usr/src/ratebook/requirements.txt "/usr/src/ratebook[vin]" \
    && useradd --uid 1000 --create-home --home-dir /var/lib/ratebook ratebook

USER 1000
WORKDIR /var/lib/ratebook
ENV RATEBOOK_HOME=/var/lib/ratebook PYTHONUNBUFFERED=1
VOLUME /var/lib/ratebook
EXPOSE 8000
ENTRYPOINT ["ratebook"]
CMD ["serve", "--host", "0.0.0.0"]
