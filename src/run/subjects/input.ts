import { constants, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { attempt } from '../../failure.ts';
import { isFileAt } from '../../paths.ts';
import { findPipeline } from '../../process/attached/pipeline.ts';
import type { Platform } from '../../process/platform.ts';
import { withScripts } from '../../process/processes.ts';
import { DescriptorSource } from '../../sources/descriptor-source.ts';
import type { Source } from '../../sources/source.ts';
import { StreamSource } from '../../sources/stream-source.ts';
import type { LastLine } from '../../watch/feed.ts';
import type { RunContext, Subject } from './subject.ts';

/** Watches pipewatch's own stdin: an old log, or the end of a pipeline. */
export function watchInput(context: RunContext): Subject {
  const { plan, platform, streams, notices, tree, watch } = context;
  const log = context.replaceOutputs();
  const isOld = isFileAt(0);
  const pipeline = isOld ? undefined : findPipeline(platform);
  const source = isOld ? new DescriptorSource(0) : pipeSource(platform);
  const outlet = plan.echo ? streams.stdout : undefined;
  const onFlood = (): void => {
    for (const fd of [0, 1]) platform.widenPipe?.(fd);
  };
  const lastLine = async (): Promise<LastLine> => (isOld ? 'whole' : 'unsure');
  watch.add({
    name: 'stdin',
    kind: isOld ? 'recording' : 'pipe',
    source,
    watched: true,
    outlet,
    log,
    onFlood,
    lastLine,
  });
  return {
    processes: pipeline ? withScripts(pipeline, tree) : tree,
    listAll: () => pipeline?.listAll() ?? [],
    isWritingUnseen: () => !isOld && !pipeline?.hasStages && !source.hasFinished,
    // A stage that has closed its output may still be saving its results.
    sparedAt: isOld ? [] : ['exited'],
    ended: watch.streamsEnded(),
    async finish(kind) {
      if (isOld) return;
      if (kind === 'interrupted') return warnOfSharedInterrupt(context);
      if (source.hasFinished) return;
      notices.raise({ code: 'writer-not-stopped' });
      // A file or a script reaches even a writer that cannot be found.
      if (plan.stopSignal && (plan.stopFile ?? plan.stopScript) === undefined) {
        notices.raise({
          code: 'not-saved',
          advice: `${plan.stopSignal} could not be sent to it; put it after pipewatch`,
        });
      }
    },
  };
}

/** The stages of a pipeline are in pipewatch's process group, so nothing can keep a Ctrl-C from them. */
async function warnOfSharedInterrupt({ plan, reasons, notices }: RunContext): Promise<void> {
  const { signal, reachedOwnGroup } = await reasons.first('interrupted');
  const wasToSave = (plan.stopSignal ?? plan.stopFile) !== undefined && signal !== plan.stopSignal;
  if (wasToSave && (await reachedOwnGroup)) notices.raise({ code: 'pipeline-interrupted', signal });
}

/** Reading without waiting is a mode that all who share the descriptor would get, so Linux opens the pipe anew. */
function pipeSource({ table, showsDescriptors }: Platform): Source {
  if (!table) return new StreamSource(new Socket({ fd: 0, readable: true, writable: false }));
  const reopen = (): number => openSync('/proc/self/fd/0', constants.O_RDONLY | constants.O_NONBLOCK);
  return new DescriptorSource((showsDescriptors && attempt(reopen)) || 0);
}
