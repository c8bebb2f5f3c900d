#include "link/protocol.h"

#include "support/embedded.h"

#include <dlfcn.h>
#include <glib.h>
#include <glib/gstdio.h>
#include <string.h>

const Protocol SOUND_PROTOCOL = {freqc_link_receive, freqc_link_poll, freqc_link_send, NULL};

Protocol protocol_with_fault(const char *sound, const char *faulty) {
    g_autoptr(GString) text = g_string_new(embedded_text("runtime/freqc_link.c"));
    if (g_string_replace(text, sound, faulty, 0) != 1) {
        g_error("freqc_link.c should read `%s` in one place", sound);
    }
    g_autofree char *folder = g_dir_make_tmp("freqc-link-XXXXXX", NULL);
    g_autofree char *source = g_build_filename(folder, "broken.c", NULL);
    g_autofree char *library = g_build_filename(folder, "broken.so", NULL);
    const char *command[] = {"cc", "-O1",   "-fPIC", "-shared", "-Iruntime",
                             "-o", library, source,  NULL};
    int status = 1;
    if (!g_file_set_contents(source, text->str, -1, NULL) ||
        !g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
                      &status, NULL) ||
        status != 0) {
        g_error("cannot compile %s", source);
    }
    Protocol protocol = {.library = dlopen(library, RTLD_NOW | RTLD_LOCAL)};
    g_assert_nonnull(protocol.library);
    protocol.receive = dlsym(protocol.library, "freqc_link_receive");
    protocol.poll = dlsym(protocol.library, "freqc_link_poll");
    protocol.send = dlsym(protocol.library, "freqc_link_send");
    g_unlink(source);
    g_unlink(library);
    g_rmdir(folder);
    return protocol;
}

void protocol_clear(Protocol *protocol) {
    dlclose(protocol->library);
    *protocol = (Protocol){0};
}
