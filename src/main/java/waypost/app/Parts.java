package waypost.app;

/** The modules that the console and the API show. */
record Parts(
        TraceModule traces,
        StorageModule storage,
        DiameterModule diameter,
        HssModule hss,
        MediaModule media,
        PcscfModule pcscf,
        ScscfModule scscf,
        PresenceModule presence,
        SmsModule sms,
        MmtelModule mmtel) {}
