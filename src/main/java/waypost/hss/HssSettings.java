package waypost.hss;

import java.util.List;
import java.util.Map;
import waypost.config.Setting;
import waypost.diameter.peer.Target;
import waypost.ifc.Expression;
import waypost.storage.DatabaseUrl;

/** The HSS databases, and how the SLF fills them. */
public final class HssSettings {
    /** The name of the HSS in the node's own database. */
    public static final String MAIN = "main";

    public static final Setting<Boolean> ALWAYS = Setting.flag("hss.always", false, """
            Load the HSS on a node without an I-CSCF or S-CSCF too. A presence node that shares its network's database
            then knows each user's other identities, and their passwords for XCAP.""");

    public static final Setting<List<Target>> DIAMETER = Setting.list("hss.diameter", "", Target::parse, """
            The peers from diameter.peers that are the HSS, in failover order. Empty: the built-in HSS. Behind a relay,
            write HSS via RELAY. A name may end in @realm, where that is not the realm of the peer.""");

    public static final Setting<List<Map.Entry<String, DatabaseUrl>>> DATABASES =
            Setting.pairs("hss.database-urls", "", DatabaseUrl::new, """
            More HSS databases, as name=jdbc-url. The one at database.url is called main. The SLF finds each
            identity in whichever of them holds it.""");

    public static final Setting<List<Map.Entry<String, Expression>>> PLACEMENT =
            Setting.pairs("hss.placement", "", Expression::ignoringCase, """
            Which HSS gets a new subscriber, as name=pattern, such as east=^00101. The first regular expression that is
            found in the private identity decides. With no match it is main.""");

    private HssSettings() {}
}
