package waypost.mmtel.codes;

import java.util.List;
import java.util.stream.Collectors;
import waypost.identity.Identities;
import waypost.mmtel.simservs.ForwardTo;
import waypost.mmtel.simservs.Rule;
import waypost.mmtel.simservs.Service;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.simservs.SimservsEditor;
import waypost.mmtel.simservs.StandardRule;
import waypost.sip.Uri;

/** What each code does to a user's services, and how they then stand, in words. */
record CodeProcedures(Identities identities) {
    /** The groups of TS 22.030 annex C that hold telephony. */
    private static final List<String> TELEPHONY = List.of("", "10", "11", "19");

    /** @throws IllegalArgumentException saying why it cannot be done */
    void apply(ServiceCode code, SimservsEditor editor) {
        boolean on = code.procedure() == ServiceCode.Procedure.ACTIVATE;
        String group = code.field(code.rules().isEmpty() ? 0 : 1);
        if (!TELEPHONY.contains(group)) {
            throw new IllegalArgumentException(
                    "only calls have these services, and the service group " + group + " is not for calls");
        }
        switch (code.service()) {
            case ServiceCode.PRESENTATION -> editor.setActive(Service.IDENTITY_PRESENTATION, on);
            case ServiceCode.RESTRICTION -> editor.restrictIdentity(on);
            case ServiceCode.WAITING -> editor.setActive(Service.WAITING, on);
            default -> code.rules().forEach(rule -> apply(code, rule, editor));
        }
    }

    private void apply(ServiceCode code, StandardRule rule, SimservsEditor editor) {
        if (code.procedure() == ServiceCode.Procedure.ERASE && rule.forwards()) {
            editor.erase(rule);
        } else if (code.procedure() != ServiceCode.Procedure.ACTIVATE) {
            editor.deactivate(rule);
        } else if (rule.forwards()) {
            editor.activate(rule, code.field(0).isEmpty() ? null : ForwardTo.target(code.field(0), identities));
            if (rule == StandardRule.NO_ANSWER && !code.field(2).isEmpty()) {
                editor.setNoReplyTimer(code.field(2));
            }
        } else if (code.rules().size() == 1) {
            editor.activate(rule, null);
        } else {
            throw new IllegalArgumentException("the code " + code.service() + " only switches barring off");
        }
    }

    static String describe(ServiceCode code, Simservs services) {
        return switch (code.service()) {
            case ServiceCode.PRESENTATION -> state("Showing who calls", services.presentsCallers());
            case ServiceCode.RESTRICTION -> state("Withholding your number", services.restrictsIdentity());
            case ServiceCode.WAITING -> state("Call waiting", services.waiting() != Simservs.Waiting.OFF);
            default -> describe(code.rules(), services);
        };
    }

    /** A group names only what is on, to fit a handset's screen. */
    private static String describe(List<StandardRule> rules, Simservs services) {
        String active = rules.stream()
                .flatMap(standard -> services.find(standard).map(rule -> describe(standard, rule, services)).stream())
                .collect(Collectors.joining(" "));
        String all = rules.get(0).forwards() ? "That forwarding" : "That barring";
        return active.isEmpty() ? state(rules.size() == 1 ? rules.get(0).title() : all, false) : active;
    }

    private static String describe(StandardRule standard, Rule rule, Simservs services) {
        ForwardTo forwardTo = rule.forwardTo();
        if (forwardTo == null) {
            return state(standard.title(), true);
        }
        Uri target = forwardTo.target();
        return standard.title() + " is on, to " + (target.isSip() ? target.user() + "@" + target.host() : target.user())
                + (standard == StandardRule.NO_ANSWER
                        ? " after " + services.noReplyTimer().toSeconds() + " s."
                        : ".");
    }

    private static String state(String service, boolean on) {
        return service + (on ? " is on." : " is off.");
    }
}
