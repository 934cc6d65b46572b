FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip=true -pl app -am package \
 && mkdir /lib-medley \
 && cp app/target/quick/medley-app-*.jar $(tr ':' ' ' <app/target/quick/classpath) /lib-medley

FROM eclipse-temurin:25-jre
RUN apt-get update \
 && apt-get install -y --no-install-recommends curl libgomp1 \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home medley \
 && install -d -o medley -g medley /data
COPY --from=build /lib-medley /opt/medley/lib
COPY medley NOTICE.md /opt/medley/
USER 10001
ENV PATH=/opt/medley:$PATH MEDLEY_DATA_DIR=/data JAVA_OPTS=-XX:MaxRAMPercentage=50
WORKDIR /data
VOLUME /data
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD curl -fsS "http://127.0.0.1:${MEDLEY_HTTP_PORT:-8080}/health/ready" || exit 1
ENTRYPOINT ["medley"]
CMD ["run"]
