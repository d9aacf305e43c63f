import { OPTIONS, type OptionDefinition } from '../cli/definitions.ts';
import { quoteForShell } from '../text.ts';

function spellings({ short, long }: OptionDefinition): string[] {
  return short ? [`-${short}`, `--${long}`] : [`--${long}`];
}

const WITH_VALUES = OPTIONS.filter(({ value }) => value);

export function bashCompletion(profiles: string[]): string {
  const offer = ({ completion }: OptionDefinition): string => {
    if (completion === 'file') return 'compopt -o default 2>/dev/null';
    if (completion === 'profile')
      return `compopt -o filenames 2>/dev/null; IFS=$'\\n' read -rd '' -a COMPREPLY < <(compgen -W '${profiles.join(' ')}' -f -- "$word"); :`;
    return completion ? `COMPREPLY=($(compgen -W '${completion.join(' ')}' -- "$word"))` : ':';
  };
  return `_pipewatch() {
  local word=\${COMP_WORDS[COMP_CWORD]} i
  COMPREPLY=()
  for ((i = 1; i < COMP_CWORD; i++)); do
    case \${COMP_WORDS[i]} in
      ${WITH_VALUES.flatMap(spellings).join('|')}) [[ \${COMP_WORDS[++i]} == = ]] && ((i++)) ;;
      --) ((i++)); break ;;
      -*) ;;
      *) break ;;
    esac
  done
  if ((i < COMP_CWORD)); then
    compopt -o default 2>/dev/null
  elif ((i > COMP_CWORD)); then
    case \${COMP_WORDS[COMP_CWORD - 1]} in
${WITH_VALUES.map((option) => `      ${spellings(option).join('|')}) ${offer(option)} ;;`).join('\n')}
    esac
  elif [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W '${OPTIONS.map(({ long }) => `--${long}`).join(' ')}' -- "$word"))
  else
    COMPREPLY=($(compgen -c -- "$word"))
  fi
}
complete -F _pipewatch pipewatch
`;
}

export function zshCompletion(profiles: string[]): string {
  const specs = OPTIONS.flatMap((option) => {
    const { value, completion, repeatable, help } = option;
    const actions = { file: '_files', profile: `{compadd ${profiles.join(' ')}; _files}` };
    const action =
      typeof completion === 'string' ? actions[completion] : completion ? `(${completion.join(' ')})` : ' ';
    return spellings(option).map((flag) => {
      const joiner = flag.startsWith('--') ? '=' : '+';
      return `${repeatable ? '*' : ''}${flag}${value ? joiner : ''}[${help}]${value ? `:${value}:${action}` : ''}`;
    });
  });
  const all = [...specs, '(-)1:command:_command_names -e', '*::arguments:_normal'];
  return `#compdef pipewatch\n_arguments -s -S \\\n${all.map((spec) => `  ${quoteForShell(spec)}`).join(' \\\n')}\n`;
}

export function fishCompletion(profiles: string[]): string {
  const lines = OPTIONS.map(({ short, long, value, completion, help }) => {
    const offers = completion === 'profile' ? profiles : completion === 'file' ? undefined : completion;
    const takes = [
      ...(typeof completion === 'string' ? ['-r', '-F'] : ['-x']),
      ...(offers ? ['-a', offers.join(' ')] : []),
    ];
    const words = [...(short ? ['-s', short] : []), '-l', long, ...(value ? takes : []), '-d', help];
    return `complete -c pipewatch ${words.map(quoteForShell).join(' ')}`;
  });
  const skipped = WITH_VALUES.flatMap(spellings).join(' ');
  return `${lines.join('\n')}\ncomplete -c pipewatch -x -a '(__fish_complete_subcommand -- ${skipped})'\n`;
}
