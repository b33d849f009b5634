//! What columns, sheets and total rows are called in English, German, Spanish and French.
//!
//! Words are in lower case, without accents, spaces or fillers such as `no`, `id` and `de`.

use std::{collections::HashMap, sync::LazyLock};

use super::Role;

/// Per role, groups of headings. Where two columns claim a role, the earlier group wins.
const HEADINGS: &[(Role, &[&str])] = &[
    (
        Role::Job,
        &[
            "job jobs workorder wo productionorder prodorder shoporder manufacturingorder mo joborder \
         fertigungsauftrag fertigungsauftrags fa betriebsauftrag produktionsauftrag trabajo \
         ordentrabajo ordenfabricacion ordenproduccion ot of ordrefabrication ordretravail travail",
            "order orders auftrag auftrags auftraege auftrage aufnr orden ordre pedido commande",
            "routing project projekt proyecto projet batch lot lote charge traveler traveller \
         salesorder so kundenauftrag",
        ],
    ),
    (
        Role::Step,
        &[
            "step seq sequence opseq operseq operationseq opsequence operationsequence operationorder \
         oporder steporder taskorder jobstep routingstep routestep processstep schritt arbeitsschritt \
         reihenfolge folge arbeitsfolge afo paso secuencia etape",
            "op oper opr opn operation operations arbeitsgang arbeitsgangs ag avo vorgang vorgangs vornr \
         operacion fase phase task tarea tache stage etapa activity",
            "pos position posicion process prozess proceso",
        ],
    ),
    (
        Role::Machine,
        &[
            "machine machines mach mc maschine maschinen maquina maquinas eligiblemachines allowedmachines",
            "workcenter workcentre wc workctr wrkctr resource resources ressource workstation station \
         equipment arbeitsplatz arbpl betriebsmittel anlage recurso centrotrabajo puestotrabajo \
         puesto estacion equipo poste postecharge postetravail centrecharge centretravail",
            "subdivision department dept cell abteilung kostenstelle seccion atelier",
        ],
    ),
    (
        Role::Duration,
        &[
            "totaltime totalduration total gesamtzeit gesamtdauer auftragszeit belegungszeit tiempototal \
         duraciontotal tempstotal dureetotale",
            "duration dur dauer duracion duree time zeit tiempo temps length operationtime optime \
         operationduration tasktime taskduration steptime worktime work arbeitszeit",
            "processingtime processing processtime proctime proc pt machinetime machiningtime \
         productiontime processingduration bearbeitungszeit bearbeitungsdauer bearbeitung prozesszeit \
         maschinenzeit fertigungszeit vorgabezeit sollzeit planzeit tiempoproceso tiempoprocesamiento \
         tiempooperacion tiempomaquina tempstraitement tempsoperatoire tempsoperation tempsusinage \
         tempsmachine tempsfabrication dureetraitement dureeoperatoire",
        ],
    ),
    (
        Role::Setup,
        &[
            "setup setuptime setupduration rustzeit ruestzeit rusten ruesten tr preparacion \
         tiempopreparacion reglage tempsreglage preparation tempspreparation",
        ],
    ),
    (
        Role::Run,
        &[
            "cycletime cycle unittime piecetime stuckzeit stueckzeit einzelzeit te taktzeit zykluszeit \
         tiempociclo ciclo tempscycle",
            "run runtime laufzeit ejecucion tiempoejecucion execution tempsexecution",
        ],
    ),
    (
        Role::Quantity,
        &[
            "quantity qty orderqty orderquantity opqty operationquantity lotsize batchsize pieces pcs \
         menge auftragsmenge vorgangsmenge stuckzahl stueckzahl stuck stk losgrosse losgroesse anzahl \
         cantidad cant piezas unidades quantite qte",
        ],
    ),
    (
        Role::Per,
        &["basequantity baseqty basismenge cantidadbase quantitebase"],
    ),
    (
        Role::Unit,
        &["unit units uom timeunit einheit zeiteinheit unidad unite"],
    ),
    (
        Role::Alternative,
        &[
            "alternative alternatives alternativemachine alternativemachines alternatemachine altmachine \
         alternativeworkcenter altworkcenter alternativmaschine ausweichmaschine ausweicharbeitsplatz \
         alternativa maquinaalternativa machinealternative",
        ],
    ),
    (
        Role::Group,
        &[
            "machinegroup machinetype resourcegroup workcentergroup maschinengruppe arbeitsplatzgruppe \
         grupomaquinas grupomaquina groupemachines groupemachine",
        ],
    ),
    (
        Role::Wait,
        &[
            "wait waittime waiting waitingtime waitbefore queue queuetime lag wartezeit warten espera \
         tiempoespera attente tempsattente",
        ],
    ),
    (
        Role::WaitAfter,
        &["waitafter waittimeafter liegezeit dryingtime coolingtime curetime trockenzeit"],
    ),
    (
        Role::Release,
        &[
            "release released releasedate releasetime earlieststart earlieststartdate notbefore ready \
         readydate readytime arrival arrivaltime arrivaldate available availablefrom availabledate \
         materialdate materialavailable freigabe freigabedatum freigabetermin fruhesterstart \
         fruehesterstart fruhesterbeginn liberacion fechaliberacion lanzamiento fechalanzamiento \
         disponible disponibilite datedisponibilite lancement datelancement debutplustot",
            "startdate starttermin startdatum eckstart eckstarttermin fechainicio datedebut",
        ],
    ),
    (
        Role::Due,
        &[
            "due duedate duetime dueby duedatetime datedue deadline jobdue jobduedate orderduedate termin \
         liefertermin fallig faellig falligam falligkeit faelligkeit falligkeitsdatum endtermin \
         fertigstellungstermin vencimiento fechavencimiento fechaentrega fechalimite plazo echeance \
         dateecheance datelimite delai",
            "delivery deliverydate promised promisedate promiseddate required requireddate requiredby \
         reqdate needby needbydate needdate shipdate shipby lieferdatum wunschtermin eckende \
         eckendtermin entrega livraison datelivraison datebesoin",
        ],
    ),
    (
        Role::Weight,
        &[
            "weight jobweight tardinessweight priorityweight penalty gewichtung gewicht ponderacion peso \
         ponderation poids",
            "priority prio importance prioritat prioritaet prioridad priorite",
        ],
    ),
    (
        Role::Family,
        &[
            "family setupfamily productfamily partfamily jobfamily setupgroup familie rustfamilie \
         ruestfamilie rustgruppe teilefamilie produktfamilie familia famille",
        ],
    ),
    (
        Role::Description,
        &[
            "operationname opname stepname taskname operationdescription opdescription opdesc operationdesc \
         stepdescription taskdescription operationtext operationshorttext arbeitsgangbezeichnung \
         arbeitsgangtext vorgangstext vorgangsbezeichnung kurztextvorgang tatigkeit descripcionoperacion \
         nombreoperacion libelleoperation nomoperation",
            "description desc shorttext beschreibung bezeichnung benennung kurztext descripcion libelle \
         designation",
        ],
    ),
    (
        Role::Part,
        &[
            "part pn item product article sku teil teile artikel sach produkt werkstuck bauteil pieza \
         articulo producto referencia piece produit reference",
        ],
    ),
    (
        Role::Customer,
        &["customer cust client kunde kunden cliente"],
    ),
    (
        Role::Note,
        &[
            "note notes comment comments remark remarks drawing material partdescription itemdescription \
         bemerkung bemerkungen notiz kommentar zeichnung zeichnungs nota notas observaciones \
         comentario comentarios remarque remarques commentaire commentaires",
        ],
    ),
    (Role::Start, &["start starttime begin beginn inicio debut"]),
    (Role::End, &["end endtime finish finishtime ende fin"]),
    (Role::PinMachine, &["pinnedmachine"]),
    (Role::PinStart, &["pinnedstart"]),
];

/// Words that say nothing about what a column holds.
pub(super) const FILLERS: &[&str] = &[
    "id",
    "no",
    "nr",
    "nro",
    "num",
    "n",
    "number",
    "nummer",
    "numero",
    "name",
    "nombre",
    "nom",
    "code",
    "codigo",
    "ref",
    "index",
    "idx",
    "of",
    "the",
    "in",
    "en",
    "de",
    "du",
    "del",
    "la",
    "au",
    "l",
    "planned",
    "plan",
    "est",
    "estimated",
    "standard",
    "geplante",
    "soll",
    "prevue",
    "prevu",
    "previsto",
    "prevista",
    "estimado",
    "estimada",
    "hh",
    "mm",
    "ss",
    "dd",
    "tt",
    "jj",
    "yy",
    "yyyy",
    "jjjj",
    "aaaa",
];

/// Endings of compounds such as `JOBID` and `Auftragsnummer`.
pub(super) const ENDINGS: &[&str] = &["id", "nr", "no", "num", "nummer", "number", "name", "code"];

pub(super) const PER: &[&str] = &["per", "pro", "je", "por", "par"];

pub(super) const PIECE: &[&str] = &[
    "piece", "pieces", "pc", "pcs", "unit", "units", "part", "parts", "item", "each", "ea",
    "stuck", "stueck", "stk", "st", "einheit", "teil", "pieza", "piezas", "pza", "ud", "unidad",
    "unitario", "unite", "unitaire", "pce",
];

pub(super) const TOTALS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "sum",
    "average",
    "summe",
    "gesamt",
    "gesamtsumme",
    "zwischensumme",
    "ergebnis",
    "gesamtergebnis",
    "insgesamt",
    "suma",
    "totales",
    "totaux",
    "somme",
];

/// First words of the lines that reports print under a page.
pub(super) const FOOTERS: &[&str] = &[
    "page",
    "printed",
    "exported",
    "generated",
    "created",
    "report",
    "source",
    "end",
    "seite",
    "gedruckt",
    "erstellt",
    "stand",
    "pagina",
    "impreso",
    "generado",
    "imprime",
    "edite",
];

/// The role of a heading, and its rank among the headings of that role.
pub(super) fn look_up(key: &str) -> Option<(Role, u8)> {
    static INDEX: LazyLock<HashMap<&str, (Role, u8)>> = LazyLock::new(|| {
        let mut index = HashMap::new();
        for &(role, groups) in HEADINGS {
            for (group, rank) in groups.iter().zip(0..) {
                index.extend(group.split_whitespace().map(|word| (word, (role, rank))));
            }
        }
        index
    });
    INDEX.get(key).copied()
}

/// Whether `word` is one of the space-separated `words`.
pub(super) fn among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}
