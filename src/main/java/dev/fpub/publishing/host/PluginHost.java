package dev.fpub.publishing.host;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Memo;
import dev.fpub.lang.eval.Ending;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.falco.Field;
import dev.fpub.publishing.abi.HostJob;
import dev.fpub.publishing.abi.Wire;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.plugin.InitConfig;
import dev.fpub.publishing.plugin.Variables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs plugins as Falco would, in one child process for as long as none of them fails. */
public final class PluginHost implements PluginRunner {
    private final List<HostedPlugin> plugins;
    private final HostSettings settings;
    private final Map<String, String> configs = new HashMap<>();
    /** A start that has failed would fail for each later case too, and perhaps take the whole time limit. */
    private final Map<List<String>, Failure> failedStarts = new HashMap<>();

    private final Memo<String, List<Field>> underTest = new Memo<>(this::readFieldsUnderTest);
    private final Set<String> noticed = new HashSet<>();
    private @Nullable Child child;

    public PluginHost(List<HostedPlugin> plugins, HostSettings settings) {
        this.plugins = plugins;
        this.settings = settings;
    }

    /**
     * Starts one plugin as often as Falco would, and destroys it again. A fault throws a {@link Failure} with a finding.
     */
    public static Wire.Started start(HostedPlugin plugin, HostSettings settings) {
        plugin.requireRunnable();
        List<HostedPlugin> starts = Collections.nCopies(plugin.starts(), plugin);
        try (PluginHost host = new PluginHost(List.of(plugin), settings)) {
            Conversation conversation = new Conversation(host.child(starts), starts, Optional.empty(), settings);
            try {
                conversation.hold(
                        host.job(starts, HostJob.Feed.NONE, List.of(), /* explains= */ false, settings.variables()));
            } catch (Failure failure) {
                throw conversation.started().isEmpty()
                        ? host.orUnconfirmed(failure, plugin, /* needsConfig= */ true)
                        : failure;
            }
            return conversation.started().get(0);
        } catch (IOException e) {
            throw Failure.disk("run", plugin.name(), e);
        }
    }

    /**
     * A plugin that cleanly refuses to start is not at fault if fpub lacked a part of what its users give it.
     *
     * @param needsConfig whether that includes a configuration that nobody has written
     */
    private Failure orUnconfirmed(Failure failure, HostedPlugin plugin, boolean needsConfig) {
        Set<String> unknown = settings.variables().unknownIn(plugin.setup().configOrEmpty());
        unknown.remove(PluginInput.Appended.VARIABLE);
        boolean isBlank = needsConfig && plugin.setup().initConfig().isEmpty();
        return failure.finding()
                .filter(finding ->
                        finding.id() == FindingId.PLUGIN_ERROR || finding.id() == FindingId.PLUGIN_CONFIG_REJECTED)
                .filter(any -> isBlank || !unknown.isEmpty())
                .map(
                        finding -> FindingId.PLUGIN_UNCHECKED.failure(
                                finding.location(),
                                "it is not confirmed that " + plugin.name() + " starts, since "
                                        + (isBlank
                                                ? "it refuses an empty configuration"
                                                : "its configuration needs the value of " + Words.list(unknown))
                                        + " (" + finding.message() + ")",
                                isBlank
                                        ? "Give the plugin the key `init-config` in fpub.yaml, as in `plugins: [{name: "
                                                + plugin.name() + ", init-config: {KEY: VALUE}}]`."
                                        : "Set that variable. fpub never reads one whose name has TOKEN, PASSWORD, SECRET, KEY, AUTH or CREDENTIAL in it, so write a harmless value in its place."))
                .orElse(failure);
    }

    @Override
    public Set<String> sources() {
        return plugins.stream()
                .map(HostedPlugin::source)
                .filter(source -> !source.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    @Override
    public boolean knowsEveryField() {
        return plugins.stream().allMatch(plugin -> plugin.offer().isPresent());
    }

    @Override
    public boolean parses(String source) {
        return plugins.stream().anyMatch(plugin -> plugin.parses(source));
    }

    @Override
    public boolean isOwn(String name) {
        return plugins.stream().anyMatch(plugin -> plugin.name().equals(name) && plugin.isOwn());
    }

    @Override
    public List<Field> fieldsUnderTest(String source) {
        return underTest.get(source);
    }

    private List<Field> readFieldsUnderTest(String source) {
        return plugins.stream()
                .flatMap(plugin -> plugin
                        .offer()
                        .filter(offer -> offer.source().equals(source) || (plugin.isOwn() && offer.serves(source)))
                        .stream())
                .flatMap(offer -> offer.fields().values().stream().sorted(Comparator.comparing(Field::name)))
                .toList();
    }

    @Override
    public Ending run(Order order, Listener listener) {
        List<HostedPlugin> selected = new ArrayList<>(PluginSelection.of(order, plugins));
        if (order.input() instanceof PluginInput.Open open) {
            open.config()
                    .ifPresent(config ->
                            selected.set(0, selected.get(0).with(InitConfig.of(config, Location.NOWHERE))));
        }
        List<String> names = selected.stream()
                .flatMap(plugin ->
                        Stream.of(plugin.name(), plugin.setup().configOrEmpty().text()))
                .toList();
        if (failedStarts.containsKey(names)) {
            throw failedStarts.get(names);
        }
        try {
            return run(order, listener, selected, names);
        } catch (IOException e) {
            close();
            throw Failure.disk("run", names.get(0), e);
        }
    }

    private Ending run(Order order, Listener listener, List<HostedPlugin> selected, List<String> names)
            throws IOException {
        EventDecoder decoder = new EventDecoder(order, selected);
        Child running = child(selected);
        Optional<LogWriter> log = order.input() instanceof PluginInput.Open open
                        && !open.appendedLines().isEmpty()
                ? Optional.of(new LogWriter(running.logFile(), open, running.process()))
                : Optional.empty();
        Variables variables = log.isPresent()
                ? settings.variables()
                        .with(PluginInput.Appended.VARIABLE, running.logFile().toString())
                : settings.variables();
        Conversation conversation = new Conversation(
                running,
                selected,
                Optional.of(new Conversation.Events(order.input(), decoder, listener, log)),
                settings);
        Ending.Cause cause;
        try {
            cause = conversation.hold(job(
                    selected,
                    feed(order, selected.get(0), variables),
                    decoder.requests(),
                    order.explains(),
                    variables));
        } catch (Failure failure) {
            int started = conversation.started().size();
            Failure told = started < selected.size()
                    ? orUnconfirmed(failure, selected.get(started), /* needsConfig= */ false)
                    : failure;
            if (started < selected.size() && !running.hasRunBefore()) {
                failedStarts.put(names, told);
            }
            close();
            throw told;
        }
        if (conversation.needsRoutines()) {
            notice("a plugin asked for a routine in the background, which fpub does not run");
        }
        selected.stream()
                .filter(plugin -> plugin.build().has(Capability.ASYNC)
                        && !plugin.offer().orElseThrow().asyncEvents().isEmpty())
                .forEach(plugin -> notice(
                        "the plugin " + plugin.name() + " can send asynchronous events, which fpub does not take"));
        String printed = running.printed().take();
        return new Ending(
                cause,
                decoder.count(),
                sentence(cause, decoder.count()),
                LastWords.lastLine(printed),
                running.printed().complaint());
    }

    @Override
    public PluginRunner twin() {
        return new PluginHost(plugins, settings);
    }

    @Override
    public void close() {
        if (child != null) {
            child.close();
            child = null;
        }
    }

    /** The child that is there, or else one that has loaded one of these plugins, or else a new one. */
    private Child child(List<HostedPlugin> selected) throws IOException {
        if (child == null) {
            child = settings.spare()
                    .takeFor(selected.stream()
                            .map(plugin -> plugin.build().file())
                            .toList())
                    .orElse(null);
        }
        if (child == null) {
            child = new Child(settings.environment(), settings.log());
        }
        return child;
    }

    private HostJob job(
            List<HostedPlugin> selected,
            HostJob.Feed feed,
            List<HostJob.Request> requests,
            boolean explains,
            Variables variables)
            throws IOException {
        List<HostJob.Plugin> libraries = new ArrayList<>();
        for (HostedPlugin plugin : selected) {
            InitConfig config = variables.replacedIn(plugin.setup().configOrEmpty());
            libraries.add(new HostJob.Plugin(
                    child(selected).library(plugin.build().file()),
                    plugin.build().exports(),
                    configs.computeIfAbsent(
                            plugin.name() + " " + config.text(), any -> InitSchema.accepted(plugin, config)),
                    plugin.parses(feed.source())));
        }
        return new HostJob(libraries, settings.directory().toAbsolutePath().toString(), feed, requests, explains);
    }

    private HostJob.Feed feed(Order order, HostedPlugin first, Variables variables) {
        // Payloads for an extractor alone have no plugin's id to bear, and get the one for development.
        int id = first.source().equals(order.source()) ? (int) first.info().id() : 999;
        int lines = order.input().appendedLines().size();
        HostJob.Bounds bounds = new HostJob.Bounds(
                Math.min(
                        settings.maxEvents().orElse(HostSettings.USUAL_MAX_EVENTS),
                        order.until() == Until.LAST_LINE ? lines : Long.MAX_VALUE),
                settings.limit().toNanos(),
                order.until() == Until.TIME_LIMIT || lines > 0
                        ? Long.MAX_VALUE
                        : settings.idleLimit().toNanos());
        return order.input() instanceof PluginInput.Open open
                ? new HostJob.Feed(
                        HostJob.Mode.OPEN,
                        order.source(),
                        id,
                        variables.replacedIn(open.parameters()).strip(),
                        open.directory().toAbsolutePath().toString(),
                        bounds)
                : new HostJob.Feed(HostJob.Mode.PAYLOADS, order.source(), id, "", "", bounds);
    }

    private String sentence(Ending.Cause cause, long events) {
        String counted = Words.count(events, "event");
        return switch (cause) {
            case FINISHED, ENOUGH -> "";
            case IDLE ->
                "the source gave " + counted + " and then none for "
                        + settings.idleLimit().toSeconds() + " s, so it was taken to have ended";
            case MAX_EVENTS -> "the source had not ended when it was stopped at " + counted + " (--max-events)";
            case TIME_LIMIT ->
                "the source had not ended when it was stopped at the time limit of "
                        + settings.limit().toSeconds() + " s (--plugin-timeout), after " + counted;
        };
    }

    private void notice(String message) {
        if (noticed.add(message)) {
            settings.log().notice(message);
        }
    }
}
