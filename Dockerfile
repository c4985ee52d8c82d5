FROM node:22-bookworm-slim AS build
WORKDIR /keel
COPY . .
RUN npm ci --no-audit --no-fund && npm pack --ignore-scripts

FROM node:22-bookworm-slim
COPY --from=build /keel/keel-control-plane-*.tgz /tmp/keel.tgz
RUN npm install --global --ignore-scripts --no-audit --no-fund /tmp/keel.tgz \
  && rm -r /tmp/keel.tgz /root/.npm \
  && install -d -o node -g node -m 700 /data
USER node
ENV KEEL_HOST=0.0.0.0 KEEL_DATA_DIR=/data
VOLUME /data
EXPOSE 4000
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:4000/readyz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
CMD ["keel", "serve"]
