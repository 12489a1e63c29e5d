# Judges the output of `cargo test` (the second file) against the excuses (the first).

function fault(message) { faults = faults message "\n" }

# A doc test is named by its file and line, and any other by its binary and path.
function test_name(text) {
    sub(/ - (should panic|compile fail|compile)$/, "", text)
    if (text !~ / \(line [0-9]+\)$/) return binary "::" text
    sub(/src\/\.\.\//, "", text)
    sub(/ - .*\(line /, ":", text)
    sub(/\.rs\.md:/, ".rs:", text)
    return substr(text, 1, length(text) - 1)
}

function end_binary() {
    if (binary != "" && (!announced || announced != reported)) fault(binary ": crashed or did not build")
    announced = reported = 0
}

FILENAME == ARGV[1] {
    if (/^(#|$)/) next
    if (/^[^ ]+: +[^ ]/) excused[substr($1, 1, length($1) - 1)] = 1
    else fault("an excuse must be `NAME: REASON`: " $0)
    next
}

/^ +(Running|Doc-tests) / {
    end_binary()
    binary = $NF
    gsub(/.*\/|-[0-9a-f]+\)$/, "", binary)
}
/^running [0-9]+ tests?$/ { announced++ }
/^test result: / { reported++ }

function judge(name, result) {
    ran[name] = 1
    if (result == "ok") {
        passed++
        if (name in excused) fault(name ": passes, so remove its excuse")
    } else if (name in excused) {
        skipped++
    } else {
        failed++
        fault(name ": fails, and has no excuse")
    }
}

/^test .* \.\.\. (ok|FAILED)$/ {
    name = $0
    gsub(/^test | \.\.\. [a-zA-Z]+$/, "", name)
    judge(test_name(name), $NF)
}
/^alone [^ ]+ (ok|FAILED)$/ { judge($2, $3) }

# What a test without an excuse had to say.
/^(---- .* ----|failures:|test result: .*)$/ {
    name = $0
    quoting = gsub(/^---- | stdout ----$/, "", name) && !(test_name(name) in excused)
}
quoting

END {
    end_binary()
    if (!passed && !may_be_empty) fault("no test passed")
    for (name in excused) if (!(name in ran)) fault(name ": is excused, but is no test of the release")
    if (faults) print faults "The whole output is in " ARGV[2]
    printf "%s: %d passed, %d failed, %d excused\n", release, passed, failed, skipped
    exit (faults != "")
}
