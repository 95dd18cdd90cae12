using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace NeuroML.Studio;

/// <summary>Adds to the OpenAPI description what the routes' own types do not say.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options) =>
        options.AddDocumentTransformer(
            (document, _, _) =>
            {
                document.Info = new OpenApiInfo
                {
                    Title = "NeuroML studio",
                    Version = Product.Version,
                    Description = $"{Product.Disclaimer} A server that has a token wants `Authorization: Bearer`.",
                };
                return Task.CompletedTask;
            }
        );

    /// <summary>Names a route, and lists the errors that any route can give.</summary>
    public static RouteHandlerBuilder Described(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary).Produces<Fault>(400).Produces<Fault>(404).Produces<Fault>(422);

    /// <summary>Describes the body of a route that streams an upload to disk, and so has no parameter for it.</summary>
    public static RouteHandlerBuilder TakesUpload(this RouteHandlerBuilder route) =>
        route
            .Produces<Fault>(413)
            .AddOpenApiOperationTransformer(
                (operation, _, _) =>
                {
                    operation.RequestBody = UploadBody();
                    return Task.CompletedTask;
                }
            );

    private static OpenApiRequestBody UploadBody()
    {
        OpenApiSchema file = new() { Type = JsonSchemaType.String, Format = "binary" };
        OpenApiSchema files = new() { Type = JsonSchemaType.Array, Items = file };
        OpenApiSchema form = new()
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema> { ["file"] = files },
        };
        return new OpenApiRequestBody
        {
            Required = true,
            Description = "One file, or a form with a recording and its partner files.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/octet-stream"] = new() { Schema = file },
                ["multipart/form-data"] = new() { Schema = form },
            },
        };
    }
}
