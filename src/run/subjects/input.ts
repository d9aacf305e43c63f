import { constants, fstatSync, openSync, readlinkSync } from 'node:fs';
import { Socket } from 'node:net';
import { attempt } from '../../failure.ts';
import { Relay } from '../../output/relay.ts';
import { Pipeline } from '../../process/attached/pipeline.ts';
import type { Platform } from '../../process/platform.ts';
import { withScripts } from '../../process/processes.ts';
import { DescriptorSource } from '../../sources/descriptor-source.ts';
import { RecordingSource } from '../../sources/recording-source.ts';
import type { Source } from '../../sources/source.ts';
import { StreamSource } from '../../sources/stream-source.ts';
import type { RunContext, Subject } from './subject.ts';

const STDIN_LINK = '/proc/self/fd/0';

/** Watches pipewatch's own stdin: an old log, or the end of a pipeline. */
export function watchInput(context: RunContext): Subject {
  const { plan, platform, streams, notices, tree, watch } = context;
  const log = context.replaceOutputs();
  const parts = { name: 'stdin', watched: true, relay: new Relay(plan.echo ? streams.stdout : undefined), log };

  if (attempt(() => fstatSync(0).isFile())) {
    const source = new RecordingSource(0, plan.keepOutput || log !== undefined);
    watch.add({ ...parts, kind: 'recording', source, onFlood: () => platform.widenPipe?.(1) });
    return { processes: tree, sparedAt: [], ended: watch.streamsEnded() };
  }

  const pipeline = findPipeline(context);
  const onFlood = (): void => {
    for (const fd of [0, 1]) platform.widenPipe?.(fd);
  };
  watch.add({ ...parts, kind: 'pipe', source: pipeSource(platform), onFlood });
  return {
    processes: pipeline ? withScripts(pipeline, tree) : tree,
    // A stage that has closed its output may still be saving its results.
    sparedAt: ['exited'],
    ended: watch.streamsEnded(),
    finish(kind) {
      if (!watch.streamsHaveEnded && kind !== 'interrupted') notices.raise({ code: 'writer-not-stopped' });
    },
  };
}

export function findPipeline({ platform }: RunContext): Pipeline | undefined {
  return platform.table && platform.showsDescriptors ? new Pipeline(platform.table) : undefined;
}

/** Reading without waiting is a mode that all who share the descriptor would get, so Linux opens the pipe anew. */
function pipeSource({ table, showsDescriptors }: Platform): Source {
  if (!table) return new StreamSource(new Socket({ fd: 0, readable: true, writable: false }));
  // A named pipe that is opened after its last writer has gone never reports its end.
  const isUnnamed = showsDescriptors && attempt(() => readlinkSync(STDIN_LINK).startsWith('pipe:'));
  return new DescriptorSource(
    (isUnnamed && attempt(() => openSync(STDIN_LINK, constants.O_RDONLY | constants.O_NONBLOCK))) || 0,
  );
}
