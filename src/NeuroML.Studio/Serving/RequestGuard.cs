using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace NeuroML.Studio;

/// <summary>The middleware that every request passes. It checks who is asking, and turns any exception into one JSON message.</summary>
internal sealed class RequestGuard(StudioOptions options, ErrorMessages errors)
{
    private const string TokenCookie = "neuroml-token";

    // No script runs under this policy. Only the studio's own pages replace it.
    private const string DefaultPolicy = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'none'";

    public async Task Handle(HttpContext context, RequestDelegate next)
    {
        AddSecurityHeaders(context.Response.Headers);
        try
        {
            RequireKnownHost(context);
            RequireSameOrigin(context.Request);
            if (options.Token is not null && context.Request.Path == "/" && IsToken(context.Request.Query["token"]))
            {
                // The redirect takes the token out of the address bar at once.
                context.Response.Cookies.Append(TokenCookie, options.Token, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
                context.Response.Redirect("/");
                return;
            }

            RequireToken(context);
            QueryCheck.Require(context);
            await next(context);
            if (!context.Response.HasStarted && context.Response.StatusCode is 404 or 405)
            {
                throw new HttpError(context.Response.StatusCode, "There is no such route. /openapi.json lists them.");
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            HttpError explained = errors.Explain(error);
            context.Response.StatusCode = explained.Status;
            await context.Response.WriteAsJsonAsync(new Fault(explained.Message));
        }
    }

    private static void AddSecurityHeaders(IHeaderDictionary headers)
    {
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers.ContentSecurityPolicy = DefaultPolicy;
    }

    // A page on another site can make the browser send requests here. These two headers give it away.
    private static void RequireSameOrigin(HttpRequest request)
    {
        string? origin = request.Headers.Origin;
        bool hasForeignOrigin =
            origin is not null && !origin.Split("://")[^1].Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
        bool comesFromOtherSite = (string?)request.Headers["Sec-Fetch-Site"] is "cross-site" or "same-site";
        if (hasForeignOrigin || (comesFromOtherSite && request.Path != "/"))
        {
            throw new HttpError(403, "The studio answers only its own page, and programs that send no Origin.");
        }
    }

    // Another site can point its own name at this machine, which is known as DNS rebinding. The Host header gives it away.
    private void RequireKnownHost(HttpContext context)
    {
        string host = context.Request.Host.Host;
        if (!IsKnownHost(host, context.Connection.LocalIpAddress))
        {
            throw new HttpError(
                403,
                $"The studio does not answer to the name {Quoted(host)}. "
                    + $"Use its address, or start it with {Parameter("StudioOptions.HostNames")}."
            );
        }
    }

    private bool IsKnownHost(string host, IPAddress? localAddress)
    {
        if (!IPAddress.TryParse(host, out IPAddress? address))
        {
            return options.HostNames.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase);
        }

        return IPAddress.IsLoopback(address) || address.MapToIPv6().Equals(localAddress?.MapToIPv6()) || options.HostNames.Contains(host);
    }

    private void RequireToken(HttpContext context)
    {
        if (options.Token is null || IsToken(context.Request.Cookies[TokenCookie]))
        {
            return;
        }

        if (context.Request.Headers.Authorization.ToString().Split(' ') is ["Bearer", var bearer] && IsToken(bearer))
        {
            return;
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        throw new HttpError(401, "This studio needs its token. Open /?token=…, or send the header `Authorization: Bearer …`.");
    }

    private bool IsToken(string? shown) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(shown ?? ""), Encoding.UTF8.GetBytes(options.Token!));
}
