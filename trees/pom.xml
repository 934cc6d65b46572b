<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.medley</groupId>
    <artifactId>medley</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>medley-trees</artifactId>
  <name>Medley trees</name>
  <description>Learns the rankers' boosted trees with LightGBM.</description>

  <dependencies>
    <dependency>
      <groupId>io.medley</groupId>
      <artifactId>medley-solvers</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.metarank</groupId>
      <artifactId>lightgbm4j</artifactId>
      <version>4.3.0-1</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
  </dependencies>
</project>
