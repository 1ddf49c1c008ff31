# One image for all seven services. From the repository's root:
#   docker build --file deploy/Dockerfile --tag regdata:0.1.0 .
FROM node:24-bookworm-slim AS build
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY tsconfig.base.json ./
COPY tools/src/bundle.ts tools/src/
COPY tools/src/bundling tools/src/bundling
COPY libs libs
COPY apps apps
RUN npm run prepare && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
# For scans. text-ingest reads their covers, and part-splitter their pages.
RUN apt-get update && apt-get install --yes --no-install-recommends tesseract-ocr tesseract-ocr-eng poppler-utils && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /src/package.json ./
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/dist dist
ENV NODE_ENV=production REGDATA_HOST=0.0.0.0
# The image's own "node" user, by number, so that Kubernetes can see that it is not root.
USER 1000:1000
EXPOSE 8080
ENTRYPOINT ["node", "/app/dist/regdata.js"]
