"""The yardstick for throughput: a bare FastAPI route that echoes its body."""

from fastapi import FastAPI

app = FastAPI()


@app.post("/echo")
async def echo(body: dict):
    return body


@app.get("/healthz")
async def health():
    return {}
