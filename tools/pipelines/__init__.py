"""Random Java stream pipelines, and running them on the JDK and on leat."""
