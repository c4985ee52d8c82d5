-- For wrk: posts the file named by BODY_FILE, and prints its summary as JSON.
wrk.method = "POST"
wrk.body = io.open(os.getenv("BODY_FILE"), "rb"):read("*a")

if os.getenv("IDEMPOTENCY_PREFIX") then
  local prefix, sent = os.getenv("IDEMPOTENCY_PREFIX"), 0
  function request()
    sent = sent + 1
    wrk.headers["Idempotency-Key"] = prefix .. sent
    return wrk.format()
  end
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format('{"replies":%d,"refused":%d,"broken":%d,"seconds":%f,"p50":%f,"p99":%f}',
    summary.requests, errors.status, errors.connect + errors.read + errors.write + errors.timeout,
    summary.duration / 1e6, latency:percentile(50) / 1e3, latency:percentile(99) / 1e3))
end
