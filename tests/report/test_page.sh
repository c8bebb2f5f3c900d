#!/usr/bin/env bash
# The report, in a browser.
# shellcheck source=tests/harness/tap.sh
source tests/harness/tap.sh

node tests/report/pages.js
