<?xml version="1.0" encoding="UTF-8"?>
<sip-app xmlns="http://www.jcp.org/xml/ns/sipservlet">
  <app-name>waypost</app-name>

  <!-- Picks a request's first role from its source, and hands it to that role's servlet. -->
  <servlet-selection>
    <main-servlet>entry</main-servlet>
  </servlet-selection>

  <servlet>
    <servlet-name>entry</servlet-name>
    <servlet-class>waypost.container.servlet.EntryServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>pcscf</servlet-name>
    <servlet-class>waypost.container.servlet.PcscfServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>icscf</servlet-name>
    <servlet-class>waypost.container.servlet.IcscfServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>thig</servlet-name>
    <servlet-class>waypost.container.servlet.ThigServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>scscf</servlet-name>
    <servlet-class>waypost.container.servlet.ScscfServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>presence</servlet-name>
    <servlet-class>waypost.container.servlet.PresenceServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <!-- A session lasts as long as its request's transactions, and the application ends it. -->
  <session-config>
    <session-timeout>0</session-timeout>
  </session-config>
</sip-app>
