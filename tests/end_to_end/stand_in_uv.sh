# Stands in for uv, and "installs" in an instant a program that runs the checkout's.
# $MISHAPS is a folder of scripts, each run before the stage that it is named for: small, neural, languages or model.
mishap='[ ! -e "$MISHAPS/$stage" ] || . "$MISHAPS/$stage"'
for last; do :; done
if [ "$1" = venv ]; then
  mkdir "$last/bin" && ln -s /bin/sh "$last/bin/python"
  exit
fi

program=$(dirname "$4")/purview
cat > "$program" <<PROGRAM
#!/bin/sh
MISHAPS=$MISHAPS
case "\$*" in
  "model status") [ -e "$MISHAPS/../has-model" ] ;;
  "model install") stage=model; $mishap; echo model >> "$MISHAPS/../installed"; touch "$MISHAPS/../has-model" ;;
  "languages add"*)
    case "$last" in *languages*) exec "$REAL_PURVIEW" "\$@" ;; esac
    echo "purview: install purview-checker[languages]"; exit 2 ;;
  *) exec "$REAL_PURVIEW" "\$@" ;;
esac
PROGRAM
chmod +x "$program"
case "$last" in .) stage=small ;; *neural*) stage=neural ;; *) stage=languages ;; esac
eval "$mishap"
echo $stage >> "$MISHAPS/../installed"
