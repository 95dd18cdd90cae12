namespace NeuroML.Studio;

/// <summary>The page's own files, which are built into the assembly, and the folder's reports.</summary>
internal static class PageRoutes
{
    // Plotly writes its own styles. Nothing may come from, or go to, anywhere else.
    private const string Policy =
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void Map(WebApplication app, ServedFolder folder)
    {
        app.MapGet("/", (HttpResponse response) =>
            {
                response.Headers.ContentSecurityPolicy = Policy;
                return Asset("index.html");
            })
            .ExcludeFromDescription();
        app.MapGet("/page/{name}", Asset).ExcludeFromDescription();

        // Any file may have that name, so it keeps the gate's policy, under which no script runs.
        app.MapGet("/api/report", (string path) =>
                Path.GetFileName(path) == ResultFiles.Report
                    ? Results.File(folder.Resolve(path), "text/html; charset=utf-8")
                    : throw new Refusal(404, $"Only files named {ResultFiles.Report} are served.")
            )
            .Produces<string>(200, "text/html")
            .Described("report", "The report of a finished run.")
            .WithTags("Models");
    }

    private static IResult Asset(string name) =>
        typeof(PageRoutes).Assembly.GetManifestResourceStream($"page/{name}") is { } content
            ? Results.Stream(
                content,
                $"text/{Path.GetExtension(name) switch { ".js" => "javascript", ".css" => "css", _ => "html" }}; charset=utf-8"
            )
            : Results.NotFound();
}
