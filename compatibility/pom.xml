<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.medley</groupId>
    <artifactId>medley</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>medley-compatibility</artifactId>
  <name>Medley compatibility checks</name>
  <description>Holds today's build to the last release: its API, its names and its stored data.</description>

  <properties>
    <!-- Where build-release puts the release's jars. -->
    <release.folder>${project.basedir}/release</release.folder>
    <build.folder>target</build.folder>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.medley</groupId>
      <artifactId>medley-app</artifactId>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <medley.release>${release.folder}</medley.release>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <configuration>
          <skip>true</skip>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>quick</id>
      <activation>
        <property>
          <name>quick</name>
        </property>
      </activation>
      <properties>
        <build.folder>target/quick</build.folder>
      </properties>
    </profile>
    <!-- Fails on any binary or source break in a public type that the release did not mark @Internal. -->
    <profile>
      <id>release-is-built</id>
      <activation>
        <file>
          <exists>${basedir}/release/commit</exists>
        </file>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.27.0</version>
            <configuration>
              <oldVersions>
                <configurationFile><path>${release.folder}/medley-solvers.jar</path></configurationFile>
                <configurationFile><path>${release.folder}/medley-schemas.jar</path></configurationFile>
                <configurationFile><path>${release.folder}/medley-topology.jar</path></configurationFile>
                <configurationFile><path>${release.folder}/medley-app.jar</path></configurationFile>
              </oldVersions>
              <newVersions>
                <configurationFile><path>${project.basedir}/../solvers/${build.folder}/medley-solvers-${project.version}.jar</path></configurationFile>
                <configurationFile><path>${project.basedir}/../schemas/${build.folder}/medley-schemas-${project.version}.jar</path></configurationFile>
                <configurationFile><path>${project.basedir}/../topology/${build.folder}/medley-topology-${project.version}.jar</path></configurationFile>
                <configurationFile><path>${project.basedir}/../app/${build.folder}/medley-app-${project.version}.jar</path></configurationFile>
              </newVersions>
              <parameter>
                <excludes>
                  <exclude>@io.medley.solvers.Internal</exclude>
                  <exclude>@io.medley.schemas.Internal</exclude>
                </excludes>
                <onlyModified>true</onlyModified>
                <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
                <ignoreMissingNewVersion>false</ignoreMissingNewVersion>
                <ignoreMissingOldVersion>false</ignoreMissingOldVersion>
              </parameter>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>cmp</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
