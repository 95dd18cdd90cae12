using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;

namespace NeuroML.Studio;

/// <summary>Refuses the query values that ASP.NET Core would misread.</summary>
/// <remarks>It joins a repeated parameter's values with commas, and takes a comma for a thousands separator, so 1,5 becomes 15.</remarks>
internal static class QueryCheck
{
    public static void Require(HttpContext context)
    {
        EndpointMetadataCollection route = context.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty;
        foreach (IParameterBindingMetadata parameter in route.GetOrderedMetadata<IParameterBindingMetadata>())
        {
            Type type = parameter.ParameterInfo.ParameterType;
            IFromQueryMetadata? renamed = parameter.ParameterInfo.GetCustomAttributes().OfType<IFromQueryMetadata>().FirstOrDefault();
            string name = renamed?.Name ?? parameter.Name;
            string?[] values = context.Request.Query[name].ToArray();
            if (values.Length > 1 && !type.IsArray)
            {
                throw new HttpError(400, $"`{name}` is given {values.Length} times. Give it once.");
            }

            if ((type == typeof(double) || type == typeof(double?)) && values is [{ } text] && text.Contains(',', StringComparison.Ordinal))
            {
                throw new HttpError(400, $"`{name}` must be a number, with a point for decimals, and is {Quoted(text)}.");
            }
        }
    }
}
