\\ A client for Hensel in PARI/GP. It needs curl.

\\ A JSON object is read as the vector [name, value, name, value, ...]. Gives 0 for a missing name.
hensel_get(object, name) =
{
  forstep(i = 1, #object, 2, if(object[i] == name, return(object[i + 1])));
  0;
}

hensel_call(path, options = "") =
{
  my(command = Str("curl -sS -H \"Authorization: Bearer $HENSEL_TOKEN\" ", options,
                   " \"${HENSEL_URL:-http://127.0.0.1:8080}", path, "\""));
  my(lines = externstr(command), quoted = 0, escaped = 0);
  if(#lines == 0, error("hensel: no answer"));
  my(text = Vec(concat(lines)));
  for(i = 1, #text,
    my(c = text[i]);
    if(escaped, escaped = 0,
       c == "\\", escaped = 1,
       c == "\"", quoted = !quoted,
       !quoted, text[i] = if(c == "{", "[", c == "}", "]", c == ":", ",", c)));
  eval(strjoin(text));
}

\\ Runs a job whose fields are given as [name, value, ...], and returns its result.
hensel(fields) =
{
  my(file = externstr("mktemp")[1]);
  my(pairs = vector(#fields / 2, i, Str("\"", fields[2*i - 1], "\": \"", fields[2*i], "\"")));
  write(file, "{", strjoin(pairs, ", "), "}");
  my(job = hensel_call("/v1/jobs?wait=30", Str("--data-binary @'", file, "'")));
  system(Str("rm '", file, "'"));
  while(hensel_get(job, "state") === "queued" || hensel_get(job, "state") === "running",
    job = hensel_call(Str("/v1/jobs/", hensel_get(job, "id"), "?wait=30")));
  if(hensel_get(job, "state") === "succeeded", return(hensel_get(job, "result")));
  if(hensel_get(job, "state") === "cancelled", error("hensel: the job was cancelled"));
  error("hensel: ", hensel_get(if(hensel_get(job, "error"), hensel_get(job, "error"), job), "detail"));
}

\\ The roots of Q in a ring such as "Zp(5)" or "QQ[[x]]", as p-adic numbers or as series. `u` is
\\ the prime or the variable. With kind = "roots" they are the classes modulo u^n instead.
hensel_roots(Q, ring, u, n, kind = "lift") =
{
  my(result = hensel(["kind", kind, "ring", ring, "polynomial", liftpol(Q), "precision", n]));
  apply(root ->
    my(center = eval(hensel_get(root, "center")));
    if(type(center) == "t_VEC", Polrev(center, u), center) + O(u^hensel_get(root, "order")),
    hensel_get(result, "roots"));
}
