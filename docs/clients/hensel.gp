\\ A client for Hensel in PARI/GP. It needs curl.

\\ A JSON object is read as the vector [name, value, name, value, ...]. Gives 0 for a missing name.
hensel_get(object, name) =
{
  forstep(i = 1, #object, 2, if(object[i] == name, return(object[i + 1])));
  0;
}

hensel_replace(text, old, new) = strjoin(strsplit(text, old), new);

\\ Outside its strings, JSON becomes GP once braces are brackets and colons are commas.
hensel_read(json) =
{
  my(parts = strsplit(hensel_replace(json, "\\\"", "'"), "\""));
  forstep(i = 1, #parts, 2,
    parts[i] = hensel_replace(hensel_replace(hensel_replace(parts[i], "{", "["), "}", "]"), ":", ","));
  eval(strjoin(parts, "\""));
}

hensel_call(path, options = "") =
{
  my(lines = externstr(Str("curl -sS -H \"Authorization: Bearer $HENSEL_TOKEN\" ", options,
                           " \"${HENSEL_URL:-http://127.0.0.1:8080}", path, "\"")));
  if(#lines == 0, error("hensel: no answer"));
  hensel_read(concat(lines));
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
  my(minpoly = eval(hensel_get(result, "minpoly")));
  \\ In Zq, the coefficient of every power of the generator has an error term.
  my(basis = if(minpoly, Pol(vector(poldegree(minpoly), i, 1), variable(minpoly)), 1));
  apply(root ->
    my(center = eval(hensel_get(root, "center")), unknown = O(u^hensel_get(root, "order")));
    if(type(center) == "t_VEC", Polrev(center, u) + unknown, center + unknown * basis),
    hensel_get(result, "roots"));
}
