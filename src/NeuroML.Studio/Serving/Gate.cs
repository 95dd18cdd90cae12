using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace NeuroML.Studio;

/// <summary>Every request passes here: it is checked on the way in, and a fault becomes one message on the way out.</summary>
/// <param name="options">The token and the names.</param>
/// <param name="hidden">Folders whose place on the server is cut from messages.</param>
/// <param name="workspace">Its log gets any bug.</param>
internal sealed class Gate(StudioOptions options, string[] hidden, Workspace workspace)
{
    private const string Cookie = "neuroml-token";

    public async Task Pass(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (headers.XContentTypeOptions, headers.CacheControl, headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = (
            "nosniff",
            "no-store",
            "same-origin",
            "same-origin"
        );
        headers.ContentSecurityPolicy = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'none'";
        try
        {
            if (Admit(context))
            {
                QueryCheck.Require(context);
                await next(context);
                if (!context.Response.HasStarted && context.Response.StatusCode is 404 or 405)
                {
                    throw new Refusal(context.Response.StatusCode, "There is no such route. /openapi.json lists them.");
                }
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            (context.Response.StatusCode, string message) = Explain(error);
            await context.Response.WriteAsJsonAsync(
                new Fault(
                    hidden.Aggregate(message, (text, folder) =>
                        text.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
                    )
                )
            );
        }
    }

    // A page elsewhere can point its own name at this machine, or send a request from its own origin. The two headers show which.
    private bool Admit(HttpContext context)
    {
        HttpRequest request = context.Request;
        string host = context.Request.Host.Host;
        bool known = IPAddress.TryParse(host, out IPAddress? address)
            ? IPAddress.IsLoopback(address)
                || address.MapToIPv6().Equals(context.Connection.LocalIpAddress?.MapToIPv6())
                || options.HostNames.Contains(host)
            : options.HostNames.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase);
        if (!known)
        {
            throw new Refusal(
                403,
                $"The studio does not answer to the name {Quoted(host)}. "
                    + $"Use its address, or start it with {Parameter("StudioOptions.HostNames")}."
            );
        }

        string? origin = request.Headers.Origin;
        if (
            (origin is not null && !origin.Split("://")[^1].Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase))
            || ((string?)request.Headers["Sec-Fetch-Site"] is "cross-site" or "same-site" && request.Path != "/")
        )
        {
            throw new Refusal(403, "The studio answers only its own page, and programs that send no Origin.");
        }

        if (options.Token is not null && request.Path == "/" && IsToken(request.Query["token"]))
        {
            // The token leaves the address bar at once.
            context.Response.Cookies.Append(Cookie, options.Token, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
            context.Response.Redirect("/");
            return false;
        }

        if (
            options.Token is not null
            && !IsToken(request.Cookies[Cookie])
            && !(request.Headers.Authorization.ToString().Split(' ') is ["Bearer", var shown] && IsToken(shown))
        )
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new Refusal(401, "This studio needs its token. Open /?token=…, or send the header `Authorization: Bearer …`.");
        }

        return true;
    }

    private bool IsToken(string? shown) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(shown ?? ""), Encoding.UTF8.GetBytes(options.Token!));

    private (int, string) Explain(Exception error)
    {
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            switch (cause)
            {
                case Refusal refusal:
                    return (refusal.Status, refusal.Message);
                case InvalidInputException or NoAnswerException:
                    return (422, cause.Message);
                case BadHttpRequestException { StatusCode: 413 }:
                    return (
                        413,
                        Say(
                            $"The upload is over the limit of {options.MostUploadBytes / 1e6} MB. "
                                + $"Put the file in the studio's folder, or raise {Parameter("StudioOptions.MostUploadBytes")}."
                        )
                    );
                case BadHttpRequestException bad:
                    return (bad.StatusCode, $"{bad.Message} /openapi.json describes each parameter.");
                case IOException or UnauthorizedAccessException:
                    return (503, "A file or folder could not be read or written. It may have been moved, or the disk may be full.");
                case OutOfMemoryException:
                    return (503, "There is not enough memory. Ask for a shorter stretch, or for windows.");
            }
        }

        workspace.Warn($"The studio met a bug. Please report it, with what follows. {error}");
        return (500, $"This is a bug in NeuroML {Product.Version}. The server's log has the details.");
    }
}
