<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="http://java.sun.com/xml/ns/javaee" version="3.0" metadata-complete="true">
  <display-name>Waypost</display-name>
  <absolute-ordering/>

  <!-- Builds the node, and adds the servlets of the console, the API and XCAP with what each needs. -->
  <listener>
    <listener-class>waypost.app.Application</listener-class>
  </listener>
</web-app>
