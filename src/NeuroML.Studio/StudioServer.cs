using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace NeuroML.Studio;

/// <summary>Serves the studio's page and its HTTP API for one folder, until it is disposed. docs/studio.md describes both.</summary>
public sealed class StudioServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly Uploads _uploads;
    private readonly Jobs _jobs;

    private StudioServer(MLContext ml, ServedFolder folder, StudioOptions options)
    {
        // An empty builder reads no file and no variable, so that nothing but the options can widen where it listens.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = typeof(StudioServer).Assembly.GetName().Name, ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, options.MostUploadBytes);
                kestrel.Listen(options.Address, options.Port);
            });
        builder
            .Services.AddRouting()
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .Configure<Microsoft.AspNetCore.Routing.RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json =>
                (json.SerializerOptions.PropertyNamingPolicy, json.SerializerOptions.NumberHandling) = (
                    JsonNamingPolicy.SnakeCaseLower,
                    JsonNumberHandling.Strict
                )
            )
            .AddOpenApi(ApiDescription.Configure);
        (_app, _uploads) = (builder.Build(), new Uploads());
        _jobs = new Jobs(Workspace.Of(ml).Compute.ThreadCount, path => folder.Holds(path) || _uploads.Holds(path));
        _app.Use(new Gate(options, [folder.Root, _uploads.Root], Workspace.Of(ml)).Pass);
        _app.MapOpenApi("/openapi.json");
        Library library = new(ml, folder, _uploads);
        PageRoutes.Map(_app, folder);
        ViewRoutes.Map(_app.MapGroup("/api").WithTags("Recordings"), library, new Viewer(ml), _uploads, _jobs);
        ModelRoutes.Map(_app.MapGroup("/api").WithTags("Models"), ml, library, _uploads, _jobs);
    }

    /// <summary>Where it listens, with its port.</summary>
    public Uri Address => new(_app.Urls.First());

    /// <summary>Starts listening.</summary>
    /// <param name="ml">Its settings give the threads, the memory and the device.</param>
    /// <param name="folder">Its recordings, models and reports are served, and nothing outside it.</param>
    /// <param name="options">Null for a free port on loopback.</param>
    /// <param name="cancellation">Stops the start.</param>
    /// <exception cref="InvalidInputException">There is no such folder, an option is wrong, or the port is taken.</exception>
    public static async Task<StudioServer> StartAsync(
        MLContext ml,
        string folder,
        StudioOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        (options ??= new()).Check();
        StudioServer server = new(ml, new ServedFolder(folder), options);
        try
        {
            await server._app.StartAsync(cancellation);
            return server;
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            await server.DisposeAsync();
            throw new InvalidInputException(
                Say(
                    $"It cannot listen at {options.Address} on port {options.Port} "
                        + $"({error.GetBaseException().Message.TrimEnd('.')}). Choose another with {Parameter("StudioOptions.Port")}."
                ),
                error
            );
        }
    }

    /// <summary>Stops it, and deletes what was uploaded.</summary>
    public async ValueTask DisposeAsync()
    {
        using CancellationTokenSource patience = new(TimeSpan.FromSeconds(2));
        await _app.StopAsync(patience.Token);
        await _app.DisposeAsync();
        _uploads.Dispose();
        _jobs.Dispose();
    }

    // The stock lifetime would take over the process's Ctrl+C.
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
