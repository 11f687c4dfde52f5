/** A program of GObjects: GStreamer's core, base classes and core elements, with a `main` of ours. GLib stays outside. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { downloadDebianSource } from '../download.js';
import { runTool } from '../tools.js';
import type { Recipe } from './recipe.js';

const MAIN = `#include <gst/gst.h>
GST_PLUGIN_STATIC_DECLARE(coreelements);

static void print_message(GstBus *bus, GstMessage *message, gpointer data) {
  const GstStructure *details = gst_message_get_structure(message);
  gchar *text = details ? gst_structure_to_string(details) : NULL;
  g_print("%s %s\\n", GST_MESSAGE_TYPE_NAME(message), text ? text : "");
  g_free(text);
}
static void play(GstElement *pipeline, GstBus *bus) {
  if (gst_element_set_state(pipeline, GST_STATE_PLAYING) == GST_STATE_CHANGE_FAILURE) return;
  for (GstMessage *message; (message = gst_bus_poll(bus, GST_MESSAGE_ANY, GST_SECOND));) {
    GstMessageType type = GST_MESSAGE_TYPE(message);
    gst_message_unref(message);
    if (type == GST_MESSAGE_EOS || type == GST_MESSAGE_ERROR) return;
  }
}
static void launch(const char *description) {
  GError *error = NULL;
  GstElement *pipeline = gst_parse_launch_full(description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);
  if (error) g_printerr("%s\\n", error->message);
  g_clear_error(&error);
  if (!pipeline) return;
  GstBus *bus = gst_element_get_bus(pipeline);
  gint64 amount;
  g_signal_connect(bus, "message", G_CALLBACK(print_message), NULL);
  gst_element_add_property_deep_notify_watch(pipeline, NULL, TRUE);
  play(pipeline, bus);
  gst_element_query_position(pipeline, GST_FORMAT_BYTES, &amount);
  gst_element_query_duration(pipeline, GST_FORMAT_TIME, &amount);
  gst_element_query_convert(pipeline, GST_FORMAT_BYTES, 1, GST_FORMAT_TIME, &amount);
  gst_element_set_state(pipeline, GST_STATE_PAUSED);
  if (gst_element_seek_simple(pipeline, GST_FORMAT_BYTES, GST_SEEK_FLAG_FLUSH, 0)) play(pipeline, bus);
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(bus);
  gst_object_unref(pipeline);
}
int main(int argc, char **argv) {
  gst_init(&argc, &argv);
  GST_PLUGIN_STATIC_REGISTER(coreelements);
  for (int i = 1; i < argc; i++) launch(argv[i]);
  gst_deinit();
  return 0;
}
`;

const OPTIONS = ['--auto-features=disabled', '--wrap-mode=nodownload', '-Dgst_debug=false', '-Dregistry=false'];
const GENERATED = ['gst/gstenumtypes.c', 'gst/parse/grammar.tab.c', 'gst/parse/lex.priv_gst_parse_yy.c'];

/** What pkg-config says of the parts of GLib in use. */
export function glibFlags(kind: '--cflags' | '--libs'): string[] {
  return runTool('pkg-config', [kind, 'gobject-2.0', 'gmodule-no-export-2.0']).trim().split(/\s+/);
}

function prepare(root: string): void {
  runTool('meson', ['setup', 'build', ...OPTIONS], root);
  runTool('ninja', ['-j1', '-C', 'build', 'gst/gstenumtypes.h', ...GENERATED], root);
  // Meson's commands are for other files, and must not be found in place of ours.
  rmSync(join(root, 'build/compile_commands.json'));
  // Without #line, a compiler and Whither agree on where a call is.
  for (const file of GENERATED.map((name) => join(root, 'build', name))) {
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^#line .*/gm, ''));
  }
  writeFileSync(join(root, 'main.c'), MAIN);
}

export const GSTREAMER: Recipe = {
  download: (folder) => downloadDebianSource('gstreamer1.0', folder),
  packages: ['gcc', 'meson', 'ninja-build', 'bison', 'flex', 'libglib2.0-dev'],
  prepare,
  sources: [
    ...['gst/*.c', 'gst/printf/*.c', 'libs/gst/base/*.c', 'plugins/elements/*.c', 'main.c'],
    ...GENERATED.map((name) => `build/${name}`),
  ],
  flags: () => [
    ...['-DHAVE_CONFIG_H', '-D_GNU_SOURCE', '-DGST_DISABLE_DEPRECATED'],
    ...['-DGST_STATIC_COMPILATION', '-DGST_PLUGIN_BUILD_STATIC'],
    ...['-DSTATIC=G_GNUC_INTERNAL', '-DHAVE_LONG_LONG', '-DHAVE_STDINT_H_WITH_UINTMAX', '-DHAVE_INTMAX_T'],
    ...['.', 'gst', 'gst/parse', 'libs', 'build', 'build/gst', 'build/gst/parse'].map((folder) => `-I${folder}`),
    ...glibFlags('--cflags'),
  ],
  skip: ['gstandroid.c', 'gstindex.c', 'gstmemindex.c'],
};
