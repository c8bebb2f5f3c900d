#include "sim/report/trace.h"

#include "sim/report/quoting.h"

typedef struct {
    int64_t output;
    uint32_t input;
    bool seen;
    bool alive;
    bool right;
} LastRow;

struct Trace {
    RunSetting setting;
    FILE *stream;
    LastRow *last; /* by node */
    GString *row;
    GString *cell;
};

Trace *trace_new(const RunSetting *setting, FILE *stream) {
    Trace *trace = g_new(Trace, 1);
    *trace = (Trace){*setting, stream, g_new0(LastRow, setting->network->node_count),
                     g_string_new(NULL), g_string_new(NULL)};
    fputs("time,event,node,input,output,right,peer\n", stream);
    return trace;
}

void trace_free(Trace *trace) {
    if (trace != NULL) {
        g_free(trace->last);
        g_string_free(trace->row, TRUE);
        g_string_free(trace->cell, TRUE);
        g_free(trace);
    }
}

static void end_cell(Trace *trace) {
    g_string_append_c(trace->row, ',');
    append_csv_cell(trace->row, trace->cell->str);
    g_string_truncate(trace->cell, 0);
}

static void begin_row(Trace *trace, uint64_t time, const char *event, uint32_t node) {
    g_string_printf(trace->row, "%lu,%s", time, event);
    network_append_name(trace->setting.network, node, trace->cell);
    end_cell(trace);
}

/* NULL if the trace has nothing new to say. */
static const char *name_event(const LastRow *last, const NodeSight *sight) {
    if (!sight->alive) {
        return last->alive || !last->seen ? "down" : NULL;
    }
    if (!last->alive) {
        return last->seen ? "up" : "start";
    }
    const bool same =
        last->input == sight->input && last->output == sight->output && last->right == sight->right;
    return same ? NULL : "change";
}

static void see_node(void *context, uint64_t time, const NodeSight *sight) {
    Trace *trace = context;
    const char *event = name_event(&trace->last[sight->node], sight);
    if (event == NULL) {
        return;
    }
    trace->last[sight->node] =
        (LastRow){sight->output, sight->input, true, sight->alive, sight->right};
    begin_row(trace, time, event, sight->node);
    if (!sight->alive) {
        fprintf(trace->stream, "%s,,,,\n", trace->row->str);
        return;
    }
    const Machine *machine = trace->setting.machine;
    domain_append_value(&machine->program->model->input, sight->input, trace->cell);
    end_cell(trace);
    machine->append_output(machine, sight->output, trace->cell);
    end_cell(trace);
    fprintf(trace->stream, "%s,%s,\n", trace->row->str, sight->right ? "true" : "false");
}

static void see_link(void *context, uint64_t time, uint32_t a, uint32_t b, bool up) {
    Trace *trace = context;
    begin_row(trace, time, up ? "link_up" : "link_down", a);
    g_string_append(trace->row, ",,,");
    network_append_name(trace->setting.network, b, trace->cell);
    end_cell(trace);
    fprintf(trace->stream, "%s\n", trace->row->str);
}

Observer trace_observer(Trace *trace) {
    return (Observer){.context = trace, .node = see_node, .link = see_link};
}
