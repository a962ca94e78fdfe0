<?xml version="1.0" encoding="UTF-8"?>
<sip-app xmlns="http://www.jcp.org/xml/ns/sipservlet" xmlns:javaee="http://java.sun.com/xml/ns/javaee">
  <!-- Filter criteria reach it as sip:screening@apps.DOMAIN. -->
  <app-name>screening</app-name>

  <servlet-selection>
    <main-servlet>screening</main-servlet>
  </servlet-selection>

  <servlet>
    <javaee:servlet-name>screening</javaee:servlet-name>
    <javaee:servlet-class>example.screening.ScreeningServlet</javaee:servlet-class>
    <javaee:init-param>
      <javaee:param-name>blocked</javaee:param-name>
      <javaee:param-value>sip:mallory@ims.test tel:+12125550199</javaee:param-value>
    </javaee:init-param>
  </servlet>

  <!-- In minutes. The servlet sees the BYE of a call that has been quiet for less. -->
  <session-config>
    <javaee:session-timeout>240</javaee:session-timeout>
  </session-config>
</sip-app>
