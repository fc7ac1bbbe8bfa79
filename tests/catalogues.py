"""Small catalogues in the common schemes, and in home-made ones. A record is `TAG=TEXT|TAG=TEXT`."""

import isis
from isis.definition.fdt import FieldDefinition, FieldTable, format_fdt

UNIMARC = [
    "10=  ^a2-07-036002-4|100=  ^a19950814d1972    m  y0frey0103    ba|101=0 ^afre^aeng|102=  ^aFR"
    "|200=1 ^a\x88L'\x89étranger^eroman^fAlbert Camus|210=  ^aParis^cGallimard^d1972|215=  ^a186 p.^cill.^d18 cm"
    "|225=2 ^aFolio^v2|606=  ^aColonies^xHistoire^yAlgérie^z20e siècle|700= 1^aCamus^bAlbert^f1913-1960^4070"
    "|702= 1^aWard^bMatthew^4730|801= 0^aFR^bBM",
    "200=1 ^aRapport annuel|710=02^aFrance^bMinistère de la culture|100=  ^a19950814d1988    m  y0frey0103    ba",
]
CEPAL = [
    "4=M|6=m|16=Prebisch, Raúl|18=El desarrollo económico de la América Latina|20=89 p.|38=CEPAL|39=Santiago|40=CL"
    "|43=1962|44=19620000|47=92-1-321074-4|64=Es|76=<DESARROLLO ECONOMICO><INDUSTRIALIZACION>",
    "4=S|6=as|10=Pinto, Aníbal|12=Notas sobre los estilos de desarrollo|14=pp. 97-128|30=Revista de la CEPAL|31=v. 1"
    "|32=n. 2|35=0252-0257|43=1976|64=Español",
    "4=M|6=am|10=Sunkel, Osvaldo|12=La dependencia|14=15-40|16=Paz, Pedro|18=Ensayos|38=Siglo XXI|39=México|43=1970",
]
LILACS = [
    "5=S|6=as|10=Silva, João^1Universidade de São Paulo^pBrasil|10=Souza, Ana|12=Dengue em crianças^ipt"
    "|13=Dengue in children|14=^f12^l20|30=Rev. saúde pública|31=34|32=2|35=0034-8910|40=pt|64=abr. 2000|65=20000400"
    "|83=Estudo de casos de dengue em crianças atendidas em um hospital.^ipt|87=^dDengue^sepidemiologia"
    "|8=^uhttp://example.org/a_b.pdf^ipt",
    "5=T|6=m|16=Lima, Rui|18=Saúde do trabalhador|20=120|50=Universidade Federal da Bahia|51=Mestre|40=pt|62=s.n"
    "|64=1999|65=19990000|66=Salvador",
]
CCF = [
    "40=^aeng|100=^a0-306-40615-2|200=^aSoils of India^bby R. Rao|300=^aRao^bR.|400=^aDelhi^bExample Press"
    "|440=^a19900000|460=^a212 p.|610=^a631.4|620=^aSoils",
]
MARC21 = [
    "245=14^aThe soil :^ba primer /^cJane Doe.|100=1#^aDoe, Jane,^d1950-|260=##^aLondon :^bExample Press,^cc1990."
    "|650=#0^aSoils^zKenya.|8=900101s1990####enk###########000#0#eng#d|1=77|3005=C|3006=a|3007=m|3008=junk",
]
# The same book under the names that an FDT might give in each language.
HOME_MADE_RECORD = (
    "1=A-17|2=Water and soil|3=Doe, Jane; Roe, R.|4=Example Press|5=Lima|6=1990|7=soil, rain, drought|8=Spanish"
    "|9=0-306-40615-2|10=12.50|11=19950814|12=631.4 D64|13=Unesco|14=A study of soils.|15=212"
)
HOME_MADE_NAMES = {
    "en": "Accession no.|Main title|Author(s)|Publisher|Place of publication|Year|Key words|Language|I.S.B.N.|Price"
    "|Date entered|Call number|Corporate author|Abstract|No. of pages",
    "fr": "N° d'inventaire|Titre|Auteurs|Éditeur|Lieu d'édition|Année|Mots-clés|Langue|ISBN|Prix|Date de saisie|Cote"
    "|Collectivité auteur|Résumé|Pages",
    "es": "Inventario|TITULO|Autor(es)|Editor|Lugar|Año de edición|Palabras claves|Idioma|ISBN|Precio"
    "|Fecha de ingreso|Signatura topográfica|Autores institucionales|Resumen|Páginas",
    "pt": "Tombo|Título da obra|Autores|Editora|Local|Ano|Palavras-chave|Língua|ISBN|Preço|Data de aquisição"
    "|Nº de chamada|Autor coletivo|Resumo|Páginas",
}


def fields_of(record):
    return [(int(tag), text) for tag, _, text in (field.partition("=") for field in record.split("|"))]


def table_of(names):
    """An FDT from {tag: name}, or from names for the tags 1, 2 and so on, with | between them."""
    named = names if isinstance(names, dict) else dict(enumerate(names.split("|"), 1))
    return FieldTable([FieldDefinition(tag, name) for tag, name in named.items()])


def catalogue(path, records, names=None, encoding="utf-8"):
    """Make a database, and return its master's path."""
    path.parent.mkdir(exist_ok=True)
    with isis.create(path, encoding=encoding) as db:
        for record in records:
            db.add(fields_of(record))
        if names:
            path.with_suffix(".fdt").write_text(format_fdt(table_of(names)), encoding=encoding)
        return db.path
