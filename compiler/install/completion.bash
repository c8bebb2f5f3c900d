# shellcheck shell=bash
# Completion for freqc. Commands, flags and warnings come from the tool's own help.

_freqc_words() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2")
}

# _freqc_paths WORD COMPGEN_FLAG...
_freqc_paths() {
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -o plusdirs "${@:2}" -- "$1" | sort -u)
}

# _freqc_value HELP_LINE WORD. A flag with fixed choices lists them as `a, b or c` or `=a|b`.
_freqc_value() {
    local text=${1##*  } choices='^([^:]*: )?([a-z0-9-]+(, [a-z0-9-]+)* or [a-z0-9-]+)( bits)?$'
    if [[ $1 == *=DIR* ]]; then
        _freqc_paths "$2" -d
    elif [[ $1 == *=FILE* || $text == *file* ]]; then
        _freqc_paths "$2" -f
    elif [[ $1 =~ =([a-z]+(\|[a-z]+)+) ]]; then
        _freqc_words "${BASH_REMATCH[1]//|/ }" "$2"
    elif [[ ${text/ (the default)/} =~ $choices ]]; then
        text=${BASH_REMATCH[2]/ or / }
        _freqc_words "${text//,/}" "$2"
    fi
}

_freqc() {
    local tool=${1/#\~/$HOME} word=$2 flag=$3 help line
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        help=$("$tool" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z-]*\)  .*/\1/p')
        _freqc_words "$help --help --version" "$word"
        return
    fi
    # Bash splits --flag=value into three words.
    [[ $flag != = ]] || flag=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word != = ]] || word=
    help=$("$tool" "${COMP_WORDS[1]}" --help 2>/dev/null) || return 0
    if [[ $flag =~ ^--?[a-z-]+$ ]] &&
        line=$(grep -E -m 1 -e "^  $flag, --[a-z-]+=" -e "^  (-., )?$flag=" <<<"$help"); then
        _freqc_value "$line" "$word"
    elif [[ $word == -W* ]]; then
        line=$(sed -n '/-Wno-NAME/,$p' <<<"$help" | sed -e 1d -e 's/[a-z][a-z-]*/-Wno-&/g' -e 's/,//g')
        _freqc_words "-Werror $line" "$word"
    elif [[ $word == -* ]]; then
        _freqc_words "$(sed -En 's/^  (-., )?(--[a-z-]+).*/\2/p' <<<"$help")" "$word"
    else
        _freqc_paths "$word" -f -X '!*.freq'
    fi
}

complete -F _freqc freqc
