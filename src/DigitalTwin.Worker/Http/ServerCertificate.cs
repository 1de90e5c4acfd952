using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DigitalTwin.Connectors;
using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Http;

internal static class ServerCertificate
{
    /// <summary>Null without https.</summary>
    public static (X509Certificate2 Own, X509Certificate2Collection Chain)? Load(HttpOptions http)
    {
        try
        {
            return http.CertificateFile is { } file ? CertificateFiles.Load("Http", file, http.KeyFile, http.KeyPassword) : null;
        }
        catch (Exception bad) when (bad is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"The certificate for https cannot be used. See to Http:CertificateFile, KeyFile and KeyPassword. {bad.Message}");
        }
    }
}
