<?xml version="1.0" encoding="UTF-8"?>
<sip-app xmlns="http://www.jcp.org/xml/ns/sipservlet" xmlns:javaee="http://java.sun.com/xml/ns/javaee">
  <app-name>waypost</app-name>

  <!-- Picks a request's first role from its source, and hands it to that role's servlet. -->
  <servlet-selection>
    <main-servlet>entry</main-servlet>
  </servlet-selection>

  <servlet>
    <javaee:servlet-name>entry</javaee:servlet-name>
    <javaee:servlet-class>waypost.container.servlet.EntryServlet</javaee:servlet-class>
    <javaee:load-on-startup>1</javaee:load-on-startup>
  </servlet>

  <servlet>
    <javaee:servlet-name>pcscf</javaee:servlet-name>
    <javaee:servlet-class>waypost.container.servlet.PcscfServlet</javaee:servlet-class>
    <javaee:load-on-startup>1</javaee:load-on-startup>
  </servlet>

  <servlet>
    <javaee:servlet-name>icscf</javaee:servlet-name>
    <javaee:servlet-class>waypost.container.servlet.IcscfServlet</javaee:servlet-class>
    <javaee:load-on-startup>1</javaee:load-on-startup>
  </servlet>

  <servlet>
    <javaee:servlet-name>thig</javaee:servlet-name>
    <javaee:servlet-class>waypost.container.servlet.ThigServlet</javaee:servlet-class>
    <javaee:load-on-startup>1</javaee:load-on-startup>
  </servlet>

  <servlet>
    <javaee:servlet-name>scscf</javaee:servlet-name>
    <javaee:servlet-class>waypost.container.servlet.ScscfServlet</javaee:servlet-class>
    <javaee:load-on-startup>1</javaee:load-on-startup>
  </servlet>

  <servlet>
    <javaee:servlet-name>presence</javaee:servlet-name>
    <javaee:servlet-class>waypost.container.servlet.PresenceServlet</javaee:servlet-class>
    <javaee:load-on-startup>1</javaee:load-on-startup>
  </servlet>

  <!-- A session lasts as long as its request's transactions, and the application ends it. -->
  <session-config>
    <javaee:session-timeout>0</javaee:session-timeout>
  </session-config>
</sip-app>
