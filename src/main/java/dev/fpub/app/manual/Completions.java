package dev.fpub.app.manual;

import static java.util.stream.Collectors.joining;

import dev.fpub.app.cli.CommandPage;
import dev.fpub.app.cli.Commands;

/** Completion scripts: commands first, then that command's options, or else files. */
final class Completions {
    private Completions() {}

    static String bash() {
        String cases = Commands.names().stream()
                .map(name -> "    " + name + ") words='"
                        + CommandPage.of(name).flags().stream()
                                .flatMap(flag -> flag.names().stream())
                                .collect(joining(" "))
                        + "' ;;\n")
                .collect(joining());
        return """
                # shellcheck shell=bash
                _fpub() {
                  local current=${COMP_WORDS[COMP_CWORD]} words=
                  if ((COMP_CWORD == 1)); then
                    words='@COMMANDS@ --help --version'
                  elif [[ $current == -* ]]; then
                    case ${COMP_WORDS[1]} in
                @CASES@    esac
                  fi
                  # shellcheck disable=SC2207 # mapfile is not in the bash that macOS has
                  COMPREPLY=($(compgen -W "$words" -- "$current"))
                }
                complete -o default -F _fpub fpub
                """.replace("@COMMANDS@", String.join(" ", Commands.names())).replace("@CASES@", cases);
    }

    static String zsh() {
        String commands = Commands.names().stream()
                .map(name -> "  " + quoted(name + ":" + CommandPage.of(name).summary()) + "\n")
                .collect(joining());
        String cases = Commands.names().stream()
                .map(name -> "  " + name + ") _arguments " + zshOptions(CommandPage.of(name)) + " '*:file:_files' ;;\n")
                .collect(joining());
        return """
                #compdef fpub
                local -a subcommands=(
                @COMMANDS@)
                if ((CURRENT == 2)); then
                  _describe command subcommands
                  return
                fi
                shift words
                ((CURRENT--))
                case $words[1] in
                @CASES@esac
                """.replace("@COMMANDS@", commands).replace("@CASES@", cases);
    }

    private static String zshOptions(CommandPage page) {
        return page.flags().stream()
                .flatMap(flag -> flag.names().stream()
                        .map(name -> "*" + name + "[" + flag.description().replaceAll("[\\[\\]:]", "\\\\$0") + "]"
                                + (flag.value().isEmpty() ? "" : ":value:_files")))
                .map(Completions::quoted)
                .collect(joining(" \\\n    "));
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}
