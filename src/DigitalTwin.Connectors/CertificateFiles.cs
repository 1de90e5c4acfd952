using System.Security.Cryptography.X509Certificates;

namespace DigitalTwin.Connectors;

/// <summary>The worker's own certificate, from PEM or PKCS#12.</summary>
internal static class CertificateFiles
{
    /// <summary>The certificate, and all that its file holds: a peer that knows only the root needs the intermediate ones.</summary>
    /// <param name="section">The section of the configuration that names the files.</param>
    public static (X509Certificate2 Own, X509Certificate2Collection Chain) Load(string section, string file, string? keyFile, string? keyPassword)
    {
        var isPem = File.ReadAllText(file).Contains("-----BEGIN", StringComparison.Ordinal);
        var certificates = isPem ? LoadPem(file, keyFile, keyPassword) : X509CertificateLoader.LoadPkcs12CollectionFromFile(file, keyPassword);
        var own = certificates.FirstOrDefault(certificate => certificate.HasPrivateKey)
            ?? throw new IOException($"{section}:CertificateFile {file} holds no private key.");
        return (own, certificates);
    }

    private static X509Certificate2Collection LoadPem(string file, string? keyFile, string? keyPassword)
    {
        using var pem = keyPassword is null
            ? X509Certificate2.CreateFromPemFile(file, keyFile)
            : X509Certificate2.CreateFromEncryptedPemFile(file, keyPassword, keyFile);

        // Windows cannot use a key from PEM until it has been through PKCS#12.
        var certificates = X509CertificateLoader.LoadPkcs12Collection(pem.Export(X509ContentType.Pkcs12), null);
        certificates.ImportFromPemFile(file);
        return certificates;
    }
}
