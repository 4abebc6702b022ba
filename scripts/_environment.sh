# Sourced by the other scripts, which set $root to the checkout.

venv="$root/.venv"

fail() {
    echo "$1" >&2
    exit 1
}

find_python() {
    local candidate
    for candidate in ${PYTHON:-python3 python3.11 python3.12 python3.13 python3.14}; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    fail "VeraProof needs Python 3.11 or later. Install it, or set PYTHON to its path."
}

# Makes the virtual environment and installs the lock file $1, unless that is already done.
install_environment() {
    local lock="$1" stamp="$venv/.installed-$1" python wanted
    if [ ! -x "$venv/bin/python" ] || [ ! -x "$venv/bin/pip" ]; then
        python="$(find_python)"
        "$python" -m venv --clear "$venv" ||
            fail "Cannot make a virtual environment. On Debian or Ubuntu, install python3-venv."
    fi
    # The path counts too, because the installed command points into the checkout.
    wanted="$(cat "$root/$lock" "$root/pyproject.toml" | cksum) $root"
    if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
        echo "Installing $lock into .venv. This is needed once." >&2
        "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
            --requirement "$root/$lock" --editable "$root"
        echo "$wanted" >"$stamp"
    fi
}

# Prints the path of a Chromium, or fails.
find_chromium() {
    local candidate
    if [ -n "${VERAPROOF_TEST_CHROMIUM:-}" ]; then
        command -v "$VERAPROOF_TEST_CHROMIUM"
        return
    fi
    for candidate in chromium chromium-browser google-chrome google-chrome-stable \
        "/Applications/Chromium.app/Contents/MacOS/Chromium" \
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
        command -v "$candidate" && return
    done
    return 1
}
