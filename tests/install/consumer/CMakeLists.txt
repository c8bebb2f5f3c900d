cmake_minimum_required(VERSION 3.13)
project(node C)

find_package(freqc 1.0 REQUIRED)

add_executable(node main.c)
freqc_add_spec(node vote.freq OPTIONS --charge-bits 8)
freqc_add_spec(node top-reading.freq)
