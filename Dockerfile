FROM mcr.microsoft.com/dotnet/sdk:10.0-noble AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props ./
COPY docs/third-party.md docs/
COPY src/ src/
RUN --mount=type=cache,target=/root/.nuget/packages \
    --mount=type=bind,source=LICENSE,target=/source/LICENSE \
    dotnet publish src/MatchingService.Api --configuration Release --output /app

# The native solvers and ONNX Runtime are built for glibc, so Alpine will not do.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble
# curl is for the health check and libgomp1 for LightGBM. tzdata-legacy holds older names of zones, such as Asia/Calcutta.
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends curl libgomp1 tzdata tzdata-legacy \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
ENV PATH="/app:${PATH}" \
    Matching__WitnessFolder="/tmp/witness" \
    ASPNETCORE_HTTP_PORTS="" \
    ASPNETCORE_URLS="http://+:8080"
# The base image's unprivileged user, by number so that Kubernetes can verify runAsNonRoot.
USER 1654
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=8s --start-period=60s \
    CMD ["curl", "--fail", "--silent", "--show-error", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["matching"]
CMD ["serve"]
