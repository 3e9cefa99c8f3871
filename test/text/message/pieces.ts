/** Syntax of every kind, as it might stand in a sentence. */
export const PIECES = [
  ...String.raw`$door $_x $(CC) $t(key) $user.name $COUNT$ %name% %PRODUCTNAME :name @user %#@books@ %H:%M %Y-%m-%d %1 %L2 %1%
  %s %-10s %lu %(n)d %2$s %<n>d %{x} #{x} ~A ~:D {0} {name} {0:N2} {{count}} {{{raw}}} [[slot]]
  --force --no-color=always --output[=FILE] -v -rf -Xmx2g
  ~/.config/app.ini /usr/bin ./run.sh ../lib/ src/main.ts $HOME/bin C:\Users\house\dog.txt \\server\share %APPDATA%\smt
  snake_case_name MAX_OPEN_FILES __init__ openDoor door.txt .profile *.csv os.path.join() std::vector open() #ff00aa
  &copy; &#169; &#xA9; \u00e9 \\ https://example.org/a_b?c=1 a.b@example.org <br/>`.split(/\s+/),
  ...['x', 'x:-a b'].map((name) => `$\{${name}}`),
  '{ $n }',
  '{{ user.name }}',
  '{n, number}',
  '{0, date, long}',
  '{% raw %}',
  '<%= door %>',
  '`open door`',
  "``open('a.py').read()``",
  ':file:`.profile`',
  ':c:func:`the door <door>`',
  '`The house <https://example.org>`_',
  String.raw`C:\Program Files\Red House\x.exe`,
];
