# The long-term release. .ci/run reads it here, and runs the command's tests on it.
ARG NODE_MAJOR=26

FROM node:${NODE_MAJOR}-slim AS build
WORKDIR /usr/src/epochframe
COPY . .
RUN npm ci && node scripts/ship.js /opt/epochframe

FROM node:${NODE_MAJOR}-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends libopenblas0-pthread \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /data /backups \
  && ln -s /opt/epochframe/dist/cli.cjs /usr/local/bin/epochframe
COPY --from=build /opt/epochframe /opt/epochframe
ENV NODE_ENV=production
USER node
WORKDIR /data
EXPOSE 4000
ENTRYPOINT ["epochframe"]
CMD ["serve", "--data", "/data", "--host", "0.0.0.0"]
