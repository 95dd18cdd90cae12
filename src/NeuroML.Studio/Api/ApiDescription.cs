using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace NeuroML.Studio;

/// <summary>What the OpenAPI description needs beyond the routes' own types.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options) =>
        options
            .AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new()
                    {
                        Title = "NeuroML studio",
                        Version = Product.Version,
                        Description = $"{Product.Disclaimer} A server that has a token wants `Authorization: Bearer`.",
                    };
                    return Task.CompletedTask;
                }
            )
            .AddOperationTransformer(
                (operation, context, _) =>
                {
                    // These routes read the body themselves, so that a large one is never held in memory.
                    OpenApiSchema file = new() { Type = JsonSchemaType.String, Format = "binary" };
                    operation.RequestBody =
                        context.Description.HttpMethod != "POST"
                            ? null
                            : new OpenApiRequestBody
                            {
                                Required = true,
                                Description = "One file, or a form with a recording and its partner files.",
                                Content = new Dictionary<string, OpenApiMediaType>
                                {
                                    ["application/octet-stream"] = new() { Schema = file },
                                    ["multipart/form-data"] = new()
                                    {
                                        Schema = new OpenApiSchema
                                        {
                                            Type = JsonSchemaType.Object,
                                            Properties = new Dictionary<string, IOpenApiSchema>
                                            {
                                                ["file"] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = file },
                                            },
                                        },
                                    },
                                },
                            };
                    return Task.CompletedTask;
                }
            );

    public static RouteHandlerBuilder Described(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary).Produces<Fault>(400).Produces<Fault>(404).Produces<Fault>(422);
}
