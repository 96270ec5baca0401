FROM node:20-bookworm-slim AS build
WORKDIR /opt/epochframe
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends libopenblas0-pthread \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /data /backups \
  && ln -s /opt/epochframe/dist/cli.cjs /usr/local/bin/epochframe
WORKDIR /opt/epochframe
COPY --from=build /opt/epochframe/package.json /opt/epochframe/LICENSE ./
COPY --from=build /opt/epochframe/node_modules node_modules
COPY --from=build /opt/epochframe/prisma/migrations prisma/migrations
COPY --from=build /opt/epochframe/dist dist
ENV NODE_ENV=production
USER node
WORKDIR /data
EXPOSE 4000
ENTRYPOINT ["epochframe"]
CMD ["serve", "--data", "/data", "--host", "0.0.0.0"]
