# Turns a help text into roff: options become tagged paragraphs, other indented lines keep their
# layout, and the rest is prose.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/\^/, "\\(ha", text)
    gsub(/`/, "\\(ga", text)
    return text ~ /^\./ ? "\\&" text : text
}

function enter(next_mode) {
    if (mode == next_mode)
        return
    if (mode == "literal")
        print ".EE"
    if (NR > 1 && (next_mode == "prose" || next_mode == "literal"))
        print ".PP"
    if (next_mode == "literal")
        print ".EX"
    mode = next_mode
}

/^$/ { enter(""); next }

/^  --/ {
    enter("option")
    match($0, /^  --[^ ]+( [^ a-z][^ a-z]+ )?/)
    text = substr($0, RLENGTH + 1)
    words = split(substr($0, 1, RLENGTH), tag, " ")
    sub(/^ +/, "", text)
    print ".TP"
    print "\\fB" escaped(tag[1]) "\\fR" (words > 1 ? " \\fI" escaped(tag[2]) "\\fR" : "")
    print escaped(text)
    next
}

mode == "option" && /^   / { sub(/^ +/, ""); print escaped($0); next }

/^(Usage:|      ) hensel / { enter("literal"); print escaped(substr($0, 8)); next }

/^ / { enter("literal"); print escaped($0); next }

{ enter("prose"); print escaped($0) }

END { enter("") }
