FROM node:24-slim AS build
# For the native kernels.
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
# The optional dependencies are the embedded Postgres, which a cluster does not use.
RUN npm run build && npm prune --omit=dev --omit=optional --ignore-scripts

FROM node:24-slim
# For Python plug-ins. Name more with --build-arg PACKAGES='python3-scipy octave r-base-core'.
ARG PACKAGES=python3-scipy
RUN apt-get update \
  && apt-get install -y --no-install-recommends python3-numpy $PACKAGES \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/examples examples
RUN ln -s /app/dist/apps/cli/main.js /usr/local/bin/phasegrid
USER node
EXPOSE 7450
ENTRYPOINT ["phasegrid"]
CMD ["serve"]
