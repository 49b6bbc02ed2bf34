package dev.fpub.lang.falco;

import java.util.Map;
import java.util.Set;

/** Falco's own fields that are compared in a special way. */
public final class FieldGroups {
    /** With no index, each of these looks at every ancestor. The value is the field of the process itself. */
    public static final Map<String, String> ANCESTORS = Map.of(
            "proc.aname",
            "proc.name",
            "proc.aexe",
            "proc.exe",
            "proc.aexepath",
            "proc.exepath",
            "proc.acmdline",
            "proc.cmdline",
            "proc.apid",
            "proc.pid",
            "proc.aenv",
            "proc.env");

    /** Each of these looks at both ends of a connection. */
    public static final Set<String> BOTH_ENDS = Set.of("fd.ip", "fd.net", "fd.port", "fd.proto");

    /** The fields that hold a process's name as the kernel keeps it. */
    public static final Set<String> KERNEL_NAMES =
            Set.of("proc.name", "proc.pname", "proc.aname", "proc.sname", "proc.pgid.name", "proc.vpgid.name");

    public static final int LONGEST_KERNEL_NAME = 15;

    private FieldGroups() {}
}
