"""Titles written for these tests, model-labelled with the code pages that can hold them."""

_TITLES = {
    "cp850 cp1252 cp863": "Précis d'hydrologie|Les forêts du Québec|Économie de la pêche côtière|Théâtre complet|"
    "Mémoires d'un médecin|L'école à la campagne|Manuel de maçonnerie|Août en Provence|Fièvres tropicales|Le blé dur",
    "cp850 cp1252 cp437": "Diseño de pequeñas presas|Educación rural en Perú|La minería del carbón|Poesía reunida|"
    "Crónicas de Bogotá|Análisis de suelos|Niños y televisión|El maíz criollo|Música andina|Química orgánica",
    "cp850 cp1252 cp860": "Populações ribeirinhas|A criação de gado no sertão|Saúde pública|Memórias de um médico|"
    "O açúcar e o algodão|Navegação fluvial|Três séculos de café|Legislação agrária|Canções do mar|Águas do Paraná",
    "cp1252 cp850 cp437": "Bäume und Sträucher|Über die Gewässer Österreichs|Straßenbau|Märchen für Kinder|"
    "Grundzüge der Chemie|Vögel Europas|Wörterbuch der Technik|Die Städte im Süden|Größe und Maß|Frühe Neuzeit",
    "cp850 cp1252": "La città medievale|Perché leggere|Università e società|Il caffè in Europa|Più verde|"
    "Libertà di stampa|Così parlò il nonno|Qualità delle acque|L'età del ferro|Virtù civili",
    "cp865 cp1252": "Fiskeri på Grønland|Træer og buske|Bøndernes kår|Sønderjylland før krigen|Lærebog i kemi|"
    "Små øer|Mælk og smør|Fængsler i Norden|Årbog for skoler|Kystens fugle om foråret",
    "cp861 cp1252": "Saga þjóðarinnar|Fuglar á Íslandi|Ljóð og sögur|Veðurfræði|Sjávarútvegur|Bækur fyrir börn|"
    "Jarðhiti|Þættir úr sveit|Íslensk tunga|Ferðir um hálendið",
    "cp852 cp1250 iso8859-2": "Dějiny českého školství|Příručka pro včelaře|Lesy Šumavy|Úvod do účetnictví|"
    "Život na vesnici|Městská doprava|Sbírka úloh|Řeky a potoky|Průvodce Prahou|Léčivé rostliny",
    "cp1250 cp852 iso8859-2": "Słownik wyrazów obcych|Żegluga na Wiśle|Pamiętnik z podróży|Gleby Małopolski|"
    "Książka dla młodzieży|Źródła prawa|Ochrona środowiska|Początki państwa|Zwierzęta łowne|Sieć kolejowa",
    "cp852 cp1250": "A magyar erdők története|Bevezetés a fizikába|Szőlő és bor|Gyűjtemények|Népi építészet|"
    "Időjárás és éghajlat|Összes művei|Városi közlekedés|Új szótár|A Tisza élővilága",
    "cp1250 cp852": "Istoria învăţământului|Pădurile României|Poveşti din Ardeal|Ştiinţa solului|Viaţa la ţară|"
    "Dicţionar tehnic|Apele Dunării|Creşterea albinelor|Gramatică română|Oraşe şi târguri",
    "cp857 cp1254": "Osmanlı şehirleri|Balıkçılık el kitabı|Doğu Anadolu'da hayvancılık|Çocuk şiirleri|"
    "İklim değişikliği|Türkçe sözlük|Dağ köyleri|Sağlık hizmetleri|Işık ve gölge|Öğretmen okulları",
    "cp775 cp1257 iso8859-4": "Latviešu tautas dziesmas|Rīgas vēsture|Mežu kopšana|Ķīmijas pamati|Jūras zveja|"
    "Bērnu grāmatas|Ceļojumu piezīmes|Ārstniecības augi|Ziemeļu putni|Dzīve laukos",
    "cp1251 cp866 koi8-r iso8859-5 cp855": "Леса Сибири|Справочник агронома|Рыбы северных морей|Введение в химию|"
    "Народные сказки|Городской транспорт|Словарь терминов|Почвы Урала|Школьная реформа|Письма из деревни",
    "cp1251 koi8-u cp1125": "Історія Києва|Ґрунти Полісся|Українські пісні|Підручник з хімії|Річки і озера|"
    "Сільська школа|Словник термінів|Її листи|Бджільництво|Міський транспорт",
    "cp1253 cp737 cp869 iso8859-7": "Τα δάση της Ηπείρου|Εισαγωγή στη χημεία|Λαϊκά παραμύθια|Η αλιεία στο Αιγαίο|"
    "Λεξικό όρων|Άπαντα|Το ελαιόλαδο|Σχολική ζωή|Ποτάμια και λίμνες|Αστικές συγκοινωνίες",
    "cp1256 cp720 iso8859-6": "مقدمة في الكيمياء|حكايات شعبية|صيد الأسماك في الخليج|معجم المصطلحات|زراعة النخيل|"
    "التعليم في الريف|رحلة إلى المغرب|ديوان الشعر القديم|النقل في المدن|الصحة العامة",
    "cp1255 cp862": "מבוא לכימיה|סיפורי עם|הדיג בכנרת|מילון מונחים|גידול תמרים|החינוך בכפר|מסע אל הנגב|"
    "שירים ראשונים|תחבורה עירונית|בריאות הציבור",
    "cp874": "เคมีเบื้องต้น|นิทานพื้นบ้าน|การประมงทะเล|พจนานุกรมศัพท์|การปลูกข้าว|โรงเรียนในชนบท|ป่าไม้ภาคเหนือ|"
    "รวมบทกวี|การขนส่งในเมือง|สาธารณสุข",
    "cp1258": "Hóa học đại cương|Truyện cổ dân gian|Nghề cá biển|Từ điển thuật ngữ|Trồng lúa nước|Trường làng|"
    "Rừng miền Bắc|Tuyển tập thơ|Giao thông đô thị|Y tế công cộng",
    "gbk": "化学入门|民间故事|海洋渔业|术语词典|水稻栽培|乡村教育|东北森林|诗歌选集|城市交通|公共卫生",
    "cp950": "化學入門|民間故事|海洋漁業|術語辭典|水稻栽培|鄉村教育|臺灣森林|詩歌選集|城市交通|公共衛生",
    "cp932 euc_jp": "化学の基礎|日本の昔話|海と漁業|用語辞典|稲の育て方|村の学校|北海道の森|詩集|都市の交通|データ分析",
    "cp949": "화학 입문|옛날 이야기|바다와 어업|용어 사전|벼 재배|농촌 교육|한국의 숲|시 선집|도시 교통|공중 보건",
}
SAMPLES = [(page, titles.split("|")) for pages, titles in _TITLES.items() for page in pages.split()]


def titles_starting(word):
    return next(titles for _, titles in SAMPLES if titles[0].startswith(word))


PORTUGUESE, FRENCH, SPANISH = map(titles_starting, ("Populações", "Précis", "Diseño"))
RUSSIAN, POLISH, ARABIC = map(titles_starting, ("Леса", "Słownik", "مقدمة"))
