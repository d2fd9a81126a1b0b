#!/bin/sh
# What the scripts of this folder share.

passed=0
failed=0

# check WHAT COMMAND...: counts the command's success, and shows its output only if it fails.
check() {
    what=$1
    shift
    if output=$("$@" 2>&1); then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        printf 'FAILED: %s\n%s\n' "$what" "$output" | grep -v '^cc '
    fi
}

# prints TEXT COMMAND...: the command succeeds, and its output holds the text.
prints() {
    wanted=$1
    shift
    got=$("$@") || { echo "$got" && return 1; }
    case $got in
    *"$wanted"*) ;;
    *) echo "expected $wanted in: $got" && return 1 ;;
    esac
}

# eventually SECONDS COMMAND...
eventually() {
    tries=$1
    shift
    until "$@" >/dev/null 2>&1; do
        tries=$((tries - 1))
        [ "$tries" -gt 0 ] || return 1
        sleep 1
    done
}

CATALAN='x + x^2 + 2*x^3 + 5*x^4'

# solves COMMAND...: the command, given a job as its last argument, prints the right root.
solves() {
    prints "$CATALAN" "$@" '{"ring": "QQ[[x]]", "polynomial": "y^2 - y + x", "precision": 5}'
}

finish() {
    echo "$1: $passed passed, $failed failed"
    [ "$failed" = 0 ]
}
