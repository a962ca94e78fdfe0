<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <!-- Messages can quote what a phone sent, so control characters never reach the log. -->
      <pattern>%d{yyyy-MM-dd HH:mm:ss.SSS} %-5level %logger{0} %replace([%X{callId}] %msg){'^\[] |\p{Cntrl}', ''}%n</pattern>
    </encoder>
  </appender>

  <logger name="waypost" level="${waypost.log:-INFO}"/>
  <!-- It warns on a machine that has only loopback. -->
  <logger name="io.netty.util.internal.MacAddressUtil" level="ERROR"/>
  <!-- It quotes the values of a failed statement; the failure itself is reported anyway. -->
  <logger name="org.hibernate.orm.jdbc.error" level="OFF"/>
  <!-- A database outage is logged once, in one line, by Waypost. -->
  <logger name="com.zaxxer.hikari" level="ERROR"/>
  <root level="WARN">
    <appender-ref ref="console"/>
  </root>
</configuration>
