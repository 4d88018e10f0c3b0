from ringfence.cli import app

app(prog_name="ringfence")
