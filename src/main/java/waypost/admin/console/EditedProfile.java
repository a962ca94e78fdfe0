package waypost.admin.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import waypost.admin.http.Fields;
import waypost.admin.http.Problem;
import waypost.admin.service.Services;
import waypost.hss.Subscriber;
import waypost.ifc.CxWriter;
import waypost.ifc.FilterCriteria;
import waypost.ifc.ServiceProfile;
import waypost.ifc.UserData;

/**
 * The service profile that a page is about: one of a subscriber's ({@code id} and {@code profile}), or a shared set
 * ({@code set}).
 *
 * @param privateId empty for a shared set
 * @param xml as stored; empty for the default profile, or a set that is still to be made
 */
record EditedProfile(String privateId, int set, int position, String xml, UserData data) {

    static EditedProfile of(Fields query, Services services) {
        if (query.text("set").isEmpty()) {
            Subscriber subscriber = services.views().subscriber(query.required("id"));
            UserData data = services.profiles().read(subscriber.ifc());
            int position = query.number("profile", 0, 0, data.profiles().size() - 1);
            return new EditedProfile(
                    subscriber.privateId(), 0, position, Objects.requireNonNullElse(subscriber.ifc(), ""), data);
        }
        int set = query.number("set", 0, 0, Integer.MAX_VALUE);
        String xml = services.views().hss().subscribers().sharedSets().getOrDefault(set, "");
        return new EditedProfile(
                "", set, 0, xml, services.profiles().read(xml.isEmpty() ? CxWriter.write(FilterCriteria.NONE) : xml));
    }

    String title() {
        return privateId.isEmpty() ? "Shared set " + set : "Profile of " + privateId;
    }

    /** The query that names the owner. */
    String owner() {
        return privateId.isEmpty() ? "set=" + set : "id=" + Fields.escape(privateId);
    }

    /** The query that names this profile. */
    String key() {
        return position == 0 ? owner() : owner() + "&profile=" + position;
    }

    /** Changes with the stored text, so that a form made before someone else's edit cannot undo it. */
    String version() {
        return Integer.toHexString(xml.hashCode());
    }

    FilterCriteria criteria() {
        return data.profiles().get(position).criteria();
    }

    /** The whole document, with this profile's criteria replaced. */
    String xmlWith(FilterCriteria changed) {
        List<ServiceProfile> profiles = new ArrayList<>(data.profiles());
        profiles.set(position, new ServiceProfile(profiles.get(position).identities(), changed));
        boolean isBare = profiles.size() == 1 && profiles.get(0).identities().isEmpty();
        return isBare ? CxWriter.write(changed) : CxWriter.write(new UserData(privateId, profiles));
    }

    void save(Visit visit, String changedXml) {
        if (!version().equals(visit.form().text("version"))) {
            throw new Problem(409, "Someone changed this profile after you opened it. Open it again to see how.");
        }
        if (privateId.isEmpty()) {
            visit.actions().putSharedSet(set, changedXml);
        } else {
            visit.actions().putCriteria(privateId, changedXml);
        }
    }
}
