<?xml version="1.0"?>
<!DOCTYPE sip-app PUBLIC "-//Java Community Process//DTD SIP Application 1.0//EN" "http://localhost:1/sip-app_1_0.dtd">
<!-- The caller's name picks the servlet. -->
<sip-app>
  <app-name>org.stranger.Calls_App</app-name>
  <context-param><param-name>greeting</param-name><param-value>Welcome</param-value></context-param>
  <servlet>
    <servlet-name>proxying</servlet-name>
    <servlet-class>stranger.calls.Proxying</servlet-class>
    <init-param><param-name>mark</param-name><param-value>seen</param-value></init-param>
  </servlet>
  <servlet><servlet-name>bridging</servlet-name><servlet-class>stranger.calls.Bridging</servlet-class></servlet>
  <servlet><servlet-name>answering</servlet-name><servlet-class>stranger.calls.Answering</servlet-class></servlet>
  <servlet><servlet-name>faulty</servlet-name><servlet-class>stranger.calls.Faulty</servlet-class></servlet>
  <servlet-mapping>
    <servlet-name>answering</servlet-name>
    <pattern>
      <or>
        <equal><var>request.method</var><value>REGISTER</value></equal>
        <contains><var>request.from.uri.user</var><value>answered</value></contains>
      </or>
    </pattern>
  </servlet-mapping>
  <servlet-mapping>
    <servlet-name>bridging</servlet-name>
    <pattern><contains><var>request.from.uri.user</var><value>bridged</value></contains></pattern>
  </servlet-mapping>
  <servlet-mapping>
    <servlet-name>faulty</servlet-name>
    <pattern><contains><var>request.from.uri.user</var><value>unlucky</value></contains></pattern>
  </servlet-mapping>
  <servlet-mapping>
    <servlet-name>proxying</servlet-name>
    <pattern><exists><var>request.method</var></exists></pattern>
  </servlet-mapping>
</sip-app>
