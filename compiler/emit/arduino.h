/* A library folder for the Arduino tools and PlatformIO. */
#ifndef EMIT_ARDUINO_H
#define EMIT_ARDUINO_H

#include "emit/bundle.h"
#include "emit/names.h"
#include "lower/program.h"

/* Moves the bundle's C files to NAME/src, and adds the runtime, the manifests and the sketches. */
void emit_arduino_library(Bundle *bundle, const Program *program, const Names *names,
                          bool self_test);

#endif
