<!-- A stock Restcomm for Waypost. It needs no SIP connector, since the WAR opens sip.port itself. -->
<Server port="-1">
  <Service name="Sip" className="org.mobicents.servlet.sip.catalina.SipStandardService"
           sipApplicationDispatcherClassName="org.mobicents.servlet.sip.core.SipApplicationDispatcherImpl"
           darConfigurationFileLocation="conf/dars/waypost.properties" sipStackPropertiesFile="conf/stack.properties"
           gatherStatistics="false" dnsServerLocatorClass="" tagHashMaxLength="75" canceledTimerTasksPurgePeriod="1">
    <Connector address="127.0.0.1" port="8080" protocol="HTTP/1.1" URIEncoding="UTF-8"/>
    <Engine name="Sip" className="org.mobicents.servlet.sip.startup.SipStandardEngine" defaultHost="localhost">
      <Host name="localhost" appBase="webapps" autoDeploy="false"
            className="org.mobicents.servlet.sip.catalina.SipStandardHost"
            hostConfigClass="org.mobicents.servlet.sip.catalina.SipHostConfig"
            configClass="org.mobicents.servlet.sip.startup.SipContextConfig"
            contextClass="org.mobicents.servlet.sip.startup.SipStandardContext"/>
    </Engine>
  </Service>
</Server>
