<?xml version="1.0" encoding="UTF-8"?>
<sip-app xmlns="http://www.jcp.org/xml/ns/sipservlet">
  <app-name>waypost</app-name>

  <!-- It forwards each message to a role's servlet, which has the role's name. -->
  <servlet-selection>
    <main-servlet>entry</main-servlet>
  </servlet-selection>

  <servlet>
    <servlet-name>entry</servlet-name>
    <servlet-class>waypost.container.EntryServlet</servlet-class>
    <load-on-startup>2</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>pcscf</servlet-name>
    <servlet-class>waypost.pcscf.PcscfServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>icscf</servlet-name>
    <servlet-class>waypost.icscf.IcscfServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>thig</servlet-name>
    <servlet-class>waypost.thig.ThigServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>scscf</servlet-name>
    <servlet-class>waypost.scscf.ScscfServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>presence</servlet-name>
    <servlet-class>waypost.presence.PresenceServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>sms</servlet-name>
    <servlet-class>waypost.sms.SmsServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <servlet>
    <servlet-name>mmtel</servlet-name>
    <servlet-class>waypost.mmtel.MmtelServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>

  <!-- A session lasts as long as its request's transactions, and the application ends it. -->
  <session-config>
    <session-timeout>0</session-timeout>
  </session-config>
</sip-app>
