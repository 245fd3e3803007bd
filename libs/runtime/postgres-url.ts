/** Postgres's URLs, which the standard parser refuses when they have several hosts, or none. */

/** A password may hold a question mark, unless an equals sign shows that to start the settings. */
const SHAPE =
  /^postgres(?:ql)?:\/\/(?:([^/?]*|[^/:?]*:[^/=]*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s;
const ADDRESS = /^(?:\[([^\]]*)\]|([^:]*))(?::(\d*))?$/;

/** Settings by the names that psql gives them. `host` and `port` may be lists, with commas. */
export type Keywords = Partial<Record<string, string>>;

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A password with a bare % in it.
    return text;
  }
}

function splitAt(text: string, mark: string): [string, string] {
  const at = text.indexOf(mark);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

/** Undefined if it is no such URL. */
export function parsePostgresUrl(url: string): Keywords | undefined {
  const [whole, login = '', places, dbname = '', query = ''] = SHAPE.exec(url) ?? [];
  const addresses = whole === undefined ? [] : places.split(',').map((text) => ADDRESS.exec(text));
  if (addresses.length === 0 || addresses.includes(null)) return undefined;
  const [user, password] = splitAt(login, ':');
  const host = addresses.map((address) => address![1] ?? address![2]).join();
  const port = addresses.map((address) => address![3] ?? '').join();
  const given = Object.entries({ user, password, host, port, dbname }).filter(([, text]) => text);
  // To psql a plus is a plus, but URL builders write the spaces of `options` in that way.
  const options = query
    .split('&')
    .filter(Boolean)
    .map((pair) => splitAt(pair.startsWith('options=-c+') ? pair.replaceAll('+', ' ') : pair, '='));
  return Object.fromEntries([...given, ...options].map(([name, text]) => [name, decode(text)]));
}

/** SQLAlchemy, and so pandas, knows only the long name `postgresql`. */
export function withLogin(url: string, user: string, password: string): string {
  const [, , places, dbname, query = ''] = SHAPE.exec(url)!;
  const kept = query.split('&').filter((pair) => pair && !/^(user|password)=/.test(pair));
  const login = `${encodeURIComponent(user)}:${encodeURIComponent(password)}`;
  // Without a name, the database is the one named after the role.
  const path = dbname || (parsePostgresUrl(url)!.user ?? '');
  return `postgresql://${login}@${places}/${path}${kept.length > 0 ? `?${kept.join('&')}` : ''}`;
}
