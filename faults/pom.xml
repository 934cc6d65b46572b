<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.medley</groupId>
    <artifactId>medley</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>medley-faults</artifactId>
  <name>Medley fault run</name>
  <description>The fault run and the soak, on real processes.</description>

  <properties>
    <classpath.scope>runtime</classpath.scope>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.medley</groupId>
      <artifactId>medley-app</artifactId>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>${classpath.scope}</includeScope>
              <outputFile>${project.build.directory}/classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- For faults/fuzz. The targets and the tests of what they found need no Jazzer. -->
    <profile>
      <id>fuzz</id>
      <properties>
        <classpath.scope>test</classpath.scope>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
